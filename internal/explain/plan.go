package explain

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search"
)

// planLabel is the width of the labels in a plan.
const planLabel = len("last occurrence  ")

// field writes one line however long, so that a script can pick it by its label.
func (p Page) field(label, text string) { p.printf("%-*s%s\n", planLabel, label, text) }

// Default writes a flag from the file of defaults, and its place there.
func (p Page) Default(origin, flag string, applied bool) {
	text := string(output.AppendEscaped(nil, flag+", from "+origin))
	if !applied {
		text += "; overridden"
	}
	p.field("default", text)
}

// Plan writes how a pattern is searched for. asked is the algorithm that was named.
func (p Page) Plan(plan search.Plan, asked search.Algorithm) {
	p.field("pattern", plan.Reading)
	p.field("read as", describeOptions(plan.Options))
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
		writeTables(p, plan.Tables)
	}
}

// Query writes the further conditions on the lines that the pattern finds.
func (p Page) Query(pattern *search.Pattern, opts stage.Options) {
	q := opts.Query
	p.printf("\n")
	further := func(label string, patterns ...*search.Pattern) {
		for _, pattern := range patterns {
			plan := pattern.Explain()
			p.field(label, plan.Reading+", by "+plan.File.Name)
		}
	}
	further("and", q.And...)
	further("not", q.Not...)
	for _, condition := range q.Where {
		p.field("where", string(output.AppendEscaped(nil, condition)))
	}
	if q.Level != "" {
		p.field("level", q.Level+" and worse")
	}
	if q.RecordStart != nil {
		further("records start", q.RecordStart)
	} else if q.Records {
		p.field("records start", "at each timestamp")
	}
	if !q.Since.IsZero() {
		p.field("since", q.Since.Format(time.RFC3339Nano))
	}
	if !q.Until.IsZero() {
		p.field("until", q.Until.Format(time.RFC3339Nano))
	}
	if searcher := stage.New(pattern, opts); searcher.Err() == nil && !searcher.Required().IsEmpty() {
		p.field("must hold", searcher.Required().String())
	}
}

func describeOptions(opts search.Options) string {
	syntaxes := [...]string{
		search.Basic:     "basic syntax (-G)",
		search.Extended:  "extended syntax (-E)",
		search.Fixed:     "fixed strings (-F)",
		search.Perl:      "Perl syntax (-P)",
		search.Rust:      "Rust syntax",
		search.RustFixed: "fixed strings (-F)",
		search.PCRE2:     "Perl syntax (-P)",
	}
	extents := [...]string{search.Anywhere: "anywhere in a line", search.WholeWord: "whole words", search.WholeLine: "whole lines"}
	characters := "UTF-8"
	letterCase := "case matters"
	ends := "LF"
	if opts.Bytes {
		characters = strings.TrimSuffix("bytes of "+opts.Charset, " of ")
	}
	if opts.IgnoreCase {
		letterCase = "case ignored"
	}
	if opts.IgnoreAccents {
		letterCase += ", accents ignored"
	}
	if opts.Fuzzy > 0 {
		letterCase += fmt.Sprintf(", edit distance up to %d", opts.Fuzzy)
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
	for _, other := range e.Rivals {
		p.field("  timed against", cmp.Or(strings.Join(other.Filter, " or "), "no filter"))
	}
}

// Input writes a line on how an operand would be searched.
func (p Page) Input(name, how string) {
	p.field("input", string(output.AppendEscaped(nil, name))+": "+how)
}

// Related writes how the entries that share a field's value with a selected one are found.
func (p Page) Related(field string) {
	p.printf("\n")
	p.field("related", fmt.Sprintf("a first pass gathers the values of %q in the selected entries, and a second selects all entries that have one", field))
}
