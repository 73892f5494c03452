// Package logs is the one model of a log's entry. A [Reader] learns the format of an input, and makes
// an [Entry] of each line. That tells its time, level, message and fields, and parses the line only when it is asked.
//
// The packages below have the parts: the formats of lines (format), their values (fields), timestamps
// (stamp), levels (level), what containers and syslog put around a line (wrapper), and the edges of records (record).
package logs

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// Needs is a set of things that are asked of entries.
type Needs uint8

// The needs.
const (
	Times  Needs = 1 << iota
	Fields       // at the paths of a [Plan]
	Roles        // whether a line starts a record
	Levels
)

// A Plan is all that one search asks of entries. The filters and the report add to it. After that,
// all threads share it, and none changes it.
type Plan struct {
	Needs      Needs
	Terminator byte
	Records    bool // whether the units are, so that an entry may be several lines
	Stamps     stamp.Options

	parsing     format.Options
	table       format.Table  // if the user has said so
	tested      []fields.Slot // that must be there for a filter to pass
	testedPaths []string      // of those, and of the built-in ones
	reported    []Field
	timeField   *timePath
}

// A timePath is the field that the user has named as having the timestamps.
type timePath struct {
	slot  fields.Slot
	name  []byte // the last of the path
	depth int
}

// A Field is one that is wanted.
type Field struct {
	Slot    fields.Slot
	Builtin Builtin
}

// Want adds a field.
func (p *Plan) Want(path string) Field {
	f := Field{Slot: p.parsing.Paths.Add(path), Builtin: BuiltinOf(path)}
	p.Needs |= Fields
	switch f.Builtin {
	case TimeField:
		p.Needs |= Times
		p.Stamps.Exact = true
	case LevelField:
		p.WantLevels()
	case MessageField:
		p.parsing.WantSummary()
	default:
	}
	return f
}

// WantLevels adds the level of each entry.
func (p *Plan) WantLevels() {
	p.Needs |= Levels
	p.parsing.WantSummary()
}

// Test adds a field that a filter cannot pass without. An input that lacks it gets a warning.
func (p *Plan) Test(path string) Field {
	f := p.Want(path)
	p.testedPaths = append(p.testedPaths, path)
	if f.Builtin == NotBuiltin && !slices.Contains(p.tested, f.Slot) {
		p.tested = append(p.tested, f.Slot)
	}
	return f
}

// Tested returns the paths that have been given to [Plan.Test].
func (p *Plan) Tested() []string { return p.testedPaths }

// TimeField returns the path that has been given to [Plan.TakeTimesFrom], or nothing.
func (p *Plan) TimeField() string {
	if p.timeField == nil {
		return ""
	}
	return p.parsing.Paths.Path(p.timeField.slot)
}

// UseFormats names the user's own: csv, tsv or a template, and a regular expression. Either may be empty.
func (p *Plan) UseFormats(name, regex string) (err error) {
	switch strings.ToLower(name) {
	case "csv":
		p.table = format.CSV
		name = ""
	case "tsv":
		p.table = format.TSV
		name = ""
	}
	p.parsing.Own, err = format.Own(name, regex)
	return err
}

// ReportsEntries reports whether lines that are no entries are left out, as headers are.
func (p *Plan) ReportsEntries() bool { return len(p.reported) > 0 || p.table != format.NoTable }

// Report adds a field that the report wants. See [Entry.Reported].
func (p *Plan) Report(path string) { p.reported = append(p.reported, p.Want(path)) }

// Reported returns those.
func (p *Plan) Reported() []Field { return p.reported }

// TakeTimesFrom names the only field that has timestamps.
func (p *Plan) TakeTimesFrom(path string) {
	name := path[strings.LastIndexByte(path, '.')+1:]
	p.timeField = &timePath{slot: p.parsing.Paths.Add(path), name: []byte(name), depth: 1 + strings.Count(path, ".")}
}

func (p *Plan) readsStamps() bool { return p.Needs&(Times|Roles) != 0 }

func (p *Plan) parses() bool {
	return p.Needs&(Fields|Levels) != 0 || p.timeField != nil && p.readsStamps()
}
