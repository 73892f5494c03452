//go:build unix

package main

// inputCorrections are about the ways to find and decode inputs.
var inputCorrections = []correction{}
