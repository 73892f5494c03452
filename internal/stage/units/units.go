// Package units cuts a text into what is selected: lines, records, or the lines that matches join. It has
// the filters decide each, and tells the selector.
//
//	       ┌ scanner: the whole units inside a block, on any thread ┐
//	block ─┤                                                        ├─ selector
//	       └ assembler: the units at its edges, line by line ───────┘
package units

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/search"
)

// A Spec is what the threads of a search share. None changes it.
type Spec struct {
	Pattern    *search.Pattern
	Terminator byte
	Invert     bool
	Filters    *filters.List
	Plan       *logs.Plan

	Records     bool
	RecordStart *search.Pattern // nil if records start at timestamps

	JoinLines bool // whether the lines that a match spans go to the sink as one
	Numbers   bool
	Details   bool // whether the sink wants those of each unit

	// LinesOfContext makes each line of a match that cannot be selected a unit of its own.
	LinesOfContext bool

	// MaxMatches, if positive, is the number of matches across lines whose lines are the last that are selected.
	// Under JoinLines a further match that starts in those is taken in too, as the sink needs all of each.
	MaxMatches int64
}

// A Kind is a way to find units.
type Kind interface {
	NewFinder(w *Worker, to *Output) Finder
	NewScanner(w *Worker) Scanner

	// Local reports whether the units of a part of a file can be found without the rest.
	Local() bool
}

// Kind returns the one that the search needs.
func (s *Spec) Kind() Kind {
	if s.Pattern.Multiline() {
		return acrossLines{}
	}
	return withinLines{}
}

// An Output is the stages that a finder works with.
type Output struct {
	Text     *blocks.Backlog
	Selector *selector.Selector
	Delivery *delivery.Delivery
	Warned   *logs.Warned
}

// A Finder takes the pieces of one input after another, in order.
type Finder interface {
	// Reset starts on an input, or lets go of the last.
	Reset()

	// Search deals with the backlog's piece, in which so many lines end. If a scanner has been at it,
	// ahead is what that found.
	Search(lines int, ahead *Findings) error

	// Split tells that the input turns binary here, so that no record goes on.
	Split()

	// MidLine reports whether the text so far ends within a line.
	MidLine() bool

	// EndAt tells the size of the text. It reports whether that may settle something, so that even
	// an empty piece must be searched.
	EndAt(size int64) bool

	// Flush ends the unit under way.
	Flush() error

	// WillSelect reports whether the line under way will be in a selected unit, however it goes on.
	WillSelect() bool

	// Warn gives any warning about the input as a whole, which has ended, and may have been searched whole.
	Warn(whole bool) error
}

// A Scanner does on any thread what needs nothing from the pieces before.
type Scanner interface {
	// Scan takes a piece in which so many lines end. The first of them may have started earlier.
	Scan(piece blocks.Piece, lines int, wants selector.Wants, warned *logs.Warned, found *Findings)
}
