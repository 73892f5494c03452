// Package logs is the one model of a log's entry. A [Reader] learns the format of an input, and makes
// an [Entry] of each line. That tells its time and its fields, and parses the line only when it is asked.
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
)

// A Plan is all that one search asks of entries. The filters and the report add to it. After that,
// all threads share it, and none changes it.
type Plan struct {
	Needs      Needs
	Terminator byte
	Stamps     stamp.Options

	parsing   format.Options
	tested    []fields.Slot // by filters
	reported  []fields.Slot
	timeField *timePath
}

// A timePath is the field that the user has named as having the timestamps.
type timePath struct {
	slot  fields.Slot
	name  []byte // the last of the path
	depth int
}

// Test adds a field that a filter tests.
func (p *Plan) Test(path string) fields.Slot {
	slot := p.parsing.Paths.Add(path)
	if !slices.Contains(p.tested, slot) {
		p.tested = append(p.tested, slot)
	}
	return slot
}

// Report adds a field that the report wants. See [Entry.Reported].
func (p *Plan) Report(path string) {
	p.Needs |= Fields
	p.reported = append(p.reported, p.parsing.Paths.Add(path))
}

// Reported returns how many those are.
func (p *Plan) Reported() int { return len(p.reported) }

// TakeTimesFrom names the only field that has timestamps.
func (p *Plan) TakeTimesFrom(path string) {
	name := path[strings.LastIndexByte(path, '.')+1:]
	p.timeField = &timePath{slot: p.parsing.Paths.Add(path), name: []byte(name), depth: 1 + strings.Count(path, ".")}
}

func (p *Plan) readsStamps() bool { return p.Needs&(Times|Roles) != 0 }

func (p *Plan) parses() bool { return p.Needs&Fields != 0 || p.timeField != nil && p.readsStamps() }
