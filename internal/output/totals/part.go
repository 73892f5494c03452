package totals

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/internal/wire"
)

// The names of the reports in a partial result.
const (
	TopName    = "top"
	GroupsName = "groups"
)

const (
	factBy        = "--group-by"
	factHistogram = "--histogram" // with the seconds of its step, if it has one
	factNewSince  = "--new-since"
)

// TopOf returns the report that a shard's head describes.
func TopOf(h *partial.Head, view partial.View) (partial.Report, error) {
	return Top{commonOf(h, view)}, nil
}

// GroupsOf returns the report that a shard's head describes. Its terms are not compiled, as it reads no entries.
func GroupsOf(h *partial.Head, view partial.View) (partial.Report, error) {
	seconds := min(h.Search.Number(factHistogram), int64(math.MaxInt64/time.Second))
	g := Groups{
		Common:    commonOf(h, view),
		By:        h.Search[factBy],
		Histogram: h.Search.Has(factHistogram),
		Step:      time.Duration(seconds) * time.Second,
		Zone:      cmp.Or(h.Zone, time.UTC),
	}
	for _, text := range h.Search[partial.FactTerms] {
		terms, err := calc.Parse(text)
		if err != nil {
			return nil, err
		}
		g.Terms = append(g.Terms, terms...)
	}
	return g, g.Check()
}

func commonOf(h *partial.Head, view partial.View) Common {
	return Common{Rows: view.RowsOf(h), Screen: view.Screen}
}

// A partCollector has the groups of a shard, or merges those of all. Its first record is the set of the fields that have
// come up. Each of the others is the key of a group or of a distinct value, and then the value of that key.
type partCollector struct {
	*collector
	groups *Groups // nil for [Top]
}

// Describe implements [partial.Collector].
func (c partCollector) Describe(h *partial.Head) error {
	c.store.dropSubtotals()
	h.Search.SetNumber(partial.FactRows, c.shape.Rows)
	h.Search.SetTime(factNewSince, c.shape.NewSince)
	g := c.groups
	if g == nil {
		h.Search.Set(partial.FactReport, TopName)
		return nil
	}
	h.Search.Set(partial.FactReport, GroupsName)
	h.Search.Set(factBy, g.By...)
	h.Search.SetIf(g.Histogram, factHistogram)
	h.Search.SetNumber(factHistogram, int64(g.Step/time.Second))
	terms := g.Terms
	if g.By != nil { // its rows are the same whether or not the count is asked for
		terms = c.shape.plan.Terms
	}
	for _, term := range terms {
		h.Search[partial.FactTerms] = append(h.Search[partial.FactTerms], term.Text)
	}
	return c.describeZones(h)
}

// describeZones tells which zones the terms and the steps depend on. The search sees to that of the entries' own times.
func (c partCollector) describeZones(h *partial.Head) error {
	g := c.groups
	inFields, err := c.hasTimesInFields()
	if inFields || slices.ContainsFunc(g.Terms, func(t calc.Term) bool { return t.ComparesTimes() }) {
		h.AssumeZone(partial.FactLogZone, cmp.Or(g.LogZone, c.shape.zone))
	}
	ofEntries := func(t calc.Term) bool { return t.TakesTimes() && logs.BuiltinOf(t.Path) == logs.TimeField }
	if inFields || g.Histogram || slices.ContainsFunc(g.Terms, ofEntries) {
		h.ShowTimesIn(c.shape.zone)
	}
	return err
}

// hasTimesInFields reports whether a min or a max has met a time in a field. Most meet only numbers.
func (c partCollector) hasTimesInFields() (found bool, _ error) {
	var terms []int
	for i, t := range c.shape.plan.Terms {
		if t.TakesTimes() && logs.BuiltinOf(t.Path) != logs.TimeField {
			terms = append(terms, i)
		}
	}
	if terms == nil {
		return false, nil
	}
	err := c.store.read(func(records spool.Records) error {
		return c.shape.eachGroup(records, func(g *group) error {
			found = found || slices.ContainsFunc(terms, func(i int) bool { return g.result(i).Kind&quantity.Time != 0 })
			return nil
		})
	})
	return found, err
}

// Save implements [partial.Collector].
func (c partCollector) Save(put func([]byte) error) error {
	record := wire.AppendWord(nil, uint64(c.store.seen))
	if err := put(record); err != nil {
		return err
	}
	return c.store.read(func(records spool.Records) error {
		return c.shape.combine(records)(func(r spool.Record) error {
			record = append(wire.AppendText(record[:0], r.Key), r.Value...)
			return put(record)
		})
	})
}

// Merge implements [partial.Collector].
func (c partCollector) Merge(r *partial.Reader) error {
	r.First()
	seen := fieldSet(r.Word())
	check := recordCheck{shape: c.shape, states: newGroup(c.shape).states}
	return c.store.addRun(seen, func(f func(spool.Record) error) error {
		for r.Next() {
			record := check.take(r)
			if err := r.Check(); err != nil {
				return err
			}
			if err := f(record); err != nil {
				return err
			}
		}
		return r.Err()
	})
}

// A recordCheck sees that the records of one shard are such as a subtotal gives, and in order. All later steps trust them.
type recordCheck struct {
	shape       *shape
	states      *calc.States
	last, group []byte // the keys of the last record, and of the last group
}

func (c *recordCheck) take(r *partial.Reader) spool.Record {
	record := spool.Record{Key: r.Text(), Value: r.Unread()}
	r.Require(bytes.Compare(record.Key, c.last) > 0)
	c.last = append(c.last[:0], record.Key...)
	if isDistinctValue(record) {
		value, inGroup := bytes.CutPrefix(record.Key, c.group)
		r.Require(inGroup && len(c.group) > 0 && len(value) > 0 && int(value[0]) < len(c.shape.plan.Distinct))
		return record
	}
	r.Require(c.isGroupKey(record.Key))
	c.group = append(c.group[:0], record.Key...)
	entries := r.Entries()
	r.Bytes(int64(c.shape.marksSize()))
	c.states.Check(&r.Reader, entries)
	return record
}

func (c *recordCheck) isGroupKey(key []byte) bool {
	const farthest = 1 << 42 // seconds from 1970, which no log's time is
	if c.shape.steps != nil {
		at := len(key) - stepSize
		if at < 0 || stepAt(key[at:]) < -farthest || stepAt(key[at:]) > farthest {
			return false
		}
		key = key[:at]
	}
	label, ended := bytes.CutSuffix(key, []byte{labelEnd})
	switch {
	case !ended || bytes.Count(label, []byte{0}) != bytes.Count(label, []byte{0, afterNUL}):
		return false
	case c.shape.by == nil:
		return c.shape.matches || len(label) == 0
	}
	return hasOnlyKnownEscapes(label)
}

func hasOnlyKnownEscapes(label []byte) bool {
	for {
		_, escaped, found := bytes.Cut(label, []byte{'\\'})
		if !found || len(escaped) == 0 || strings.IndexByte(`tnr\0`, escaped[0]) < 0 {
			return !found
		}
		label = escaped[1:]
	}
}
