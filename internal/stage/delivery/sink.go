// Package delivery takes the lines that the selector has picked to a [Sink]: at once, or on any thread by
// way of a [Batch]. A [Line] finds its matches and its fields when it is asked.
package delivery

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/search"
)

// A Sink receives what a search finds. Package stream has the contract of each function.
type Sink struct {
	Line     func(*Line) error
	Branch   func(wait func() error) Branch
	Accept   func(head []byte) bool
	Progress func(bytes int)
	Idle     func() error
	GaveUp   func(line int64, err *search.LimitError) error
	Warn     func(line int64, reason error) error
}

// A Branch does the work of a [Sink] for a batch of lines while other threads do so for other batches.
type Branch interface {
	Line(*Line) error
	Merge() error
}

// Options say what a sink is told of each line.
type Options struct {
	Terminator byte
	Numbers    bool
	Details    bool // whether the times or the fields are wanted
	Plan       *logs.Plan

	// JoinNeighbours tells that lines are joined by [Delivery.SendAsOne] alone.
	JoinNeighbours bool
}
