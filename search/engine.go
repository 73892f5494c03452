package search

import "github.com/sgrep/sgrep/search/internal/table"

// An engine finds matching lines in a text that comes in pieces.
type engine interface {
	// next reads on until it knows that a line matches. It returns the index
	// of a byte of that line, which may be the terminator, or -1 if text ends
	// first. With an error, the index is the terminator of a line that it
	// gave up on. After either kind of index, it needs a reset.
	next(text []byte) (int, error)

	// reset puts the engine at the start of a line.
	reset()

	// shrink frees what memory it can, and keeps the position in the text.
	shrink()

	// automaton returns the table that the engine steps through for each
	// byte, or nil if it has a way to skip.
	automaton() table.Automaton

	// describe tells what the engine is, for [Pattern.Explain].
	describe() Engine
}
