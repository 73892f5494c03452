//go:build unix

package main

// timeCorrections are about timestamps.
var timeCorrections = []correction{}
