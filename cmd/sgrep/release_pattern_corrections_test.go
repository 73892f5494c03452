//go:build unix

package main

// patternCorrections are about patterns.
var patternCorrections = []correction{}
