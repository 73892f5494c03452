//go:build unix

package main

// formatCorrections are about the fields of fixed formats, such as access logs.
var formatCorrections = []correction{}
