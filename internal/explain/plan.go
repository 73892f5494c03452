package explain

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

// planLabel is the width of the labels in a plan.
const planLabel = len("last occurrence  ")

// field writes one line however long, so that a script can pick it by its label.
func (p Page) field(label, text string) { p.printf("%-*s%s\n", planLabel, label, text) }

// Plan writes how a pattern is searched for. asked is the algorithm that was named.
func (p Page) Plan(plan search.Plan, asked search.Algorithm) {
	p.field("pattern", plan.Reading)
	p.field("read as", reading(plan.Options))
	if asked != plan.Options.Algorithm {
		p.field("--algorithm", "has no effect, as no one exact string is searched for")
	}
	p.field("vector level", vector.Level())
	if reflect.DeepEqual(plan.File, plan.Stream) {
		p.engine("files, streams", plan.File)
	} else {
		p.engine("files", plan.File)
		p.engine("streams", plan.Stream)
	}
	p.printf("\n")
	p.field("-o and colour", plan.Spans+", within the selected lines")
	if plan.Tables != nil {
		p.tables(plan.Tables)
	}
}

// Query writes what is asked beside the pattern, of the lines that this finds.
func (p Page) Query(q *stream.Query) {
	p.printf("\n")
	further := func(label string, patterns ...*search.Pattern) {
		for _, pattern := range patterns {
			plan := pattern.Explain()
			p.field(label, plan.Reading+", by "+plan.File.Name)
		}
	}
	further("and", q.And...)
	further("not", q.Not...)
	if q.RecordStart != nil {
		further("records start", q.RecordStart)
	} else if q.Records {
		p.field("records start", "at each time stamp")
	}
	if !q.Since.IsZero() {
		p.field("since", q.Since.Format(time.RFC3339Nano))
	}
	if !q.Until.IsZero() {
		p.field("until", q.Until.Format(time.RFC3339Nano))
	}
}

func reading(opts search.Options) string {
	syntaxes := [...]string{search.Basic: "basic syntax (-G)", search.Extended: "extended syntax (-E)", search.Fixed: "fixed strings (-F)", search.Perl: "Perl syntax (-P)"}
	extents := [...]string{search.Anywhere: "anywhere in a line", search.WholeWord: "whole words", search.WholeLine: "whole lines"}
	characters, letterCase, ends := "UTF-8", "case matters", "LF"
	if opts.Bytes {
		characters = "bytes"
	}
	if opts.IgnoreCase {
		letterCase = "case ignored"
	}
	switch {
	case opts.NullData:
		ends = "NUL"
	case opts.CRLF:
		ends = "LF or CRLF"
	}
	return strings.Join([]string{syntaxes[opts.Syntax], characters, letterCase, extents[opts.Extent], "lines end with " + ends}, ", ")
}

func (p Page) engine(inputs string, e search.Engine) {
	p.printf("\n")
	p.field(inputs, e.Name)
	p.field("  why", e.Reason)
	label := "  filter"
	for _, shape := range e.Filter {
		p.field(label, shape)
		label = "    or"
	}
	if e.Skip == "" {
		e.Skip = "none: every byte is read"
	}
	p.field("  skipping", e.Skip)
	p.field("  worst case", e.Cost)
	for _, rival := range e.Rivals {
		p.field("  timed against", cmp.Or(strings.Join(rival.Filter, " or "), "no filter"))
	}
}

// A series is a row of a table that may be wider than the page.
type series struct {
	label string
	cells []cell
}

func (s *series) add(text string) { s.cells = append(s.cells, cell{text: text}) }

func (p Page) tables(t *search.Tables) {
	index, letters, borders, shifts := series{label: "index"}, series{label: "byte"}, series{label: "border"}, series{label: "good suffix"}
	for j := range len(t.String) {
		index.add(strconv.Itoa(j))
		letters.add(spell(t.String[j]))
		borders.add(strconv.Itoa(t.Borders[j]))
		shifts.add(strconv.Itoa(t.GoodSuffix[j]))
	}
	g := grid{p, planLabel, max(byteWidth, digits(len(t.String))) + 1}
	g.fold(index, letters, borders, shifts)

	alphabet, last := series{label: "byte"}, series{label: "last occurrence"}
	for _, c := range slices.Sorted(maps.Keys(t.Last)) {
		alphabet.add(spell(c))
		last.add(strconv.Itoa(t.Last[c]))
	}
	g.fold(alphabet, last)
	p.field("", "and -1 for any other byte")
}

// fold writes series of one length under each other, in as many blocks as it takes.
func (g grid) fold(all ...series) {
	for from := 0; from < len(all[0].cells); from += g.columns() {
		g.printf("\n")
		for _, s := range all {
			g.row(s.label, s.cells[from:min(from+g.columns(), len(s.cells))])
		}
	}
}

// Input writes a line on how an operand would be searched.
func (p Page) Input(name, how string) {
	p.field("input", string(output.AppendEscaped(nil, name))+": "+how)
}
