//go:build unix

package main

// textCorrections are about the fields of JSON, logfmt and containers.
var textCorrections = []correction{}
