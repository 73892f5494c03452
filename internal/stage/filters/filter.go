// Package filters tells whether a unit is selected. Each [Filter] tests one line, and declares how that
// counts for the unit. A [List] has those of a search in the order of their costs, and a [Chain] applies
// them on one thread: to a whole unit in memory, or to a [Unit] line by line.
package filters

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/required"
)

// A Filter is a test that a unit must pass. It is immutable, so all threads share it.
type Filter interface {
	Traits() Traits

	// Required returns the strings that a unit must hold to pass.
	Required() required.Query

	NewTester() Tester
}

// A Maker makes a filter for one search, and adds the fields that it tests to the plan of that.
type Maker func(*logs.Plan) Filter

// A Tester applies a filter on one thread.
type Tester interface {
	// Test takes an entry, if the filter needs anything of entries. Otherwise it takes some lines with their
	// terminators, of which the first may have begun in earlier parts.
	Test(text []byte, entry *logs.Entry) Outcome
}

// Traits are what a filter declares.
type Traits struct {
	Cost  Cost
	Scope Scope
	Needs logs.Needs

	// EachLine has the later lines of a record tested too, although an earlier one has decided.
	EachLine bool
}

// A Cost puts the filters in order. The cheapest is tried first.
type Cost uint8

// The costs.
const (
	MainPattern Cost = iota // the search finds its lines anyway
	ReadsHead               // of the line
	ScansLine
	ParsesLine
	Last // for one that must see only the units that all others pass
)

// A Scope says for which lines of a unit a test must hold.
type Scope uint8

// The scopes.
const (
	AnyLine Scope = iota
	NoLine
	FirstLine
)

// An Outcome is what a test has made of a line.
type Outcome struct {
	Holds  bool
	GaveUp error // why it cannot tell

	// Warning, if set, is why it may be wrong. It is given if the other filters let the unit pass, and
	// is valid until the next test.
	Warning *logs.Warning
}
