// Package stream selects the lines of a reader that match a pattern.
//
// A [Searcher] reads in large blocks, has the pattern's matcher find the
// matching lines of each, and hands them to a [Sink] with their numbers, offsets
// and context. What the sink sees does not depend on the size of the reads or
// on the number of threads.
//
// Memory is bounded whatever the input. A line that is too long to hold is read
// again from a file when the sink asks for it. From any other reader it is
// spilled to a temporary file that has no name.
//
// A [Query] asks more of a log: a window of time, further patterns, or whole
// records in place of lines. An [Input] can keep a search to a part of a file.
//
// With a pattern that is [search.Pattern.Multiline], the lines that a match touches are
// selected, and those that matches join count as one.
//
// A file is a reader that also has ReadAt and Seek, such as a regular [os.File]
// or a [bytes.Reader]. A large one is searched in chunks, on several threads. A
// sink that has a [Branch] does its own work on those threads too.
package stream
