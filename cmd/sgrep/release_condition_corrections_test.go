//go:build unix

package main

// conditionCorrections are about conditions and tables.
var conditionCorrections = []correction{}
