// Package skip jumps over text in which no match can start.
//
// A [Scan] looks at a few of a pattern's rarest bytes with a vector kernel and
// stops at candidates, which the caller's exact matcher then decides. A [Throttle]
// switches the scan off when it finds too many false candidates.
package skip
