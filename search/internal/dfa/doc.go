// Package dfa runs a program as a deterministic automaton over bytes, which it
// builds only as far as the text leads.
//
// A state stands for all the threads of the program that are alive. A step that
// has been taken before costs one table look-up; a new one costs a pass over
// the threads. The table has a fixed size and is emptied when it is full, so
// time is linear in the text and memory is bounded, whatever the pattern.
//
// The program consumes characters, and the table bytes: a state also holds the
// bytes of a UTF-8 sequence that has begun, and the threads move when it ends.
// That keeps Unicode classes, word boundaries and stray bytes out of the table's
// loop, and lets a search stop and resume at any byte.
//
// A [Scanner] tells which lines match, and a [Spanner] where. A [Finder] finds
// matches that may span lines.
package dfa
