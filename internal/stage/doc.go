// Package stage connects the stages that select lines.
package stage

// A unit is what is selected: a line, or under [Query.Records] a record. The stages are:
//
//	            ┌ scanner: the whole units inside a block, on any thread ┐
//	read ─ block┤                                                        ├ selector ─ delivery ─ sink
//	            └ assembler: the units at its edges, line by line ───────┘               └ batch ─ branch
//
// The scanner and the assembler apply the same filters. The selector adds context and
// stops at MaxCount. A run connects the stages for one search, and a scheduler shares
// them out among threads.
