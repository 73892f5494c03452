// Package partial is what a shard prints in place of a report that adds up: the format of a partial
// result, and what a report must do to have one. Package combine merges those of all shards.
//
//	messages, head, the report's records ─ gzip ─ base64 ─ numbered lines
//
// The head says which search the shard is of, and how it has ended. The records are whatever the
// report has come to, before any of it is ranked or left out. docs/shards.md has the format.
package partial

import (
	"cmp"
	"fmt"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
)

// Version is that of the format. Anything that an earlier release would misread needs a new one. A new report or fact does not.
const Version = 1

// MaxEntries is the most that the shards of a search may count together, as a percentile's counts have no room for more.
const MaxEntries = 1 << 43

// A Report is one whose result can be made in parts.
type Report interface {
	output.Report

	// StartPart is Start for a collector that is to be saved, or to merge those that were.
	StartPart(*output.Options, output.Console) Collector
}

// A Collector has what some part of the input has come to.
type Collector interface {
	output.Collector

	// Describe adds the facts by which the report can be made again, and any others that its result
	// depends on. It is called in place of Finish, when the search has ended.
	Describe(*Head) error

	// Save then gives its records to put. They must not depend on the machine or on the number of threads.
	Save(put func(record []byte) error) error

	// Merge adds the records of the part of the input that comes next. They may be damaged in any way.
	Merge(*Reader) error
}

// A View is what the combination is told about how to show a result. The shards have said all else.
type View struct {
	Rows   int64         // in place of the number that the shards were given, unless it is zero
	JSON   bool          // whether that is asked for, also if it was not of the shards
	Screen *table.Screen // nil unless the result is drawn
}

// RowsOf returns how many rows are shown of the search that a head describes, or zero for all.
func (v View) RowsOf(h *Head) int64 { return cmp.Or(v.Rows, h.Search.Number(FactRows)) }

// An ID tells one of the shards of a search. Its Index counts from 1.
type ID struct{ Index, Count int64 }

func (id ID) String() string { return fmt.Sprintf("%d/%d", id.Index, id.Count) }
