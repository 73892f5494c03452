// Package trace runs the four classic string searches as the textbooks give them,
// and shows their work. It is for watching and counting: the finders of package
// search give the same offsets many times faster, and count nothing.
//
// [Steps] yields each alignment of the pattern under a text in memory. A
// [Counter] adds up the same steps for a text of any size.
//
// A comparison is one of a byte of the text with a byte of the pattern. Building
// tables is not counted, and neither is hashing: Rabin-Karp compares bytes only
// to verify a window that has the pattern's hash.
package trace
