package largest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/wire"
)

// Name is that of the report in a partial result.
const Name = "largest"

const factField = "--largest"

// Of returns the report that a shard's head describes.
func Of(h *partial.Head, view partial.View) (partial.Report, error) {
	kept := h.Search.Number(partial.FactRows)
	switch {
	case view.Rows > kept:
		return nil, fmt.Errorf("the shards have kept only the %d largest entries; give --top=%d to them", kept, view.Rows)
	case view.JSON && !h.Search.Has(partial.FactJSON):
		return nil, errors.New("the shards have printed the largest entries as text; give --json to them")
	}
	return Report{Field: h.Search.Text(factField), Rows: view.RowsOf(h)}, nil
}

// StartPart implements [partial.Report].
func (r Report) StartPart(opts *output.Options, console output.Console) partial.Collector {
	c := &partCollector{format: &opts.Format}
	palette := cmp.Or(r.Palette, output.NewPalette(""))
	r.NewPrinter = func(w io.Writer, opts *output.Options, in *input.Input) Printer {
		if opts.NamesInput(in) {
			c.named.Store(true)
		}
		return newLooksPrinter(w, opts, in, &palette)
	}
	c.collector = r.newCollector(opts, console)
	return c
}

// A partCollector has the largest entries of a shard in all looks, or merges one look of those of all shards.
//
// Its first record has the kinds of all values. Each of the others starts with a look, and has some output of the present
// entry in that, or else with nextEntry, and has the value of that. The largest entry comes first.
type partCollector struct {
	*collector
	format *output.Format
	named  atomic.Bool // whether an entry has the name of its input
}

const nextEntry = looks

// Describe implements [partial.Collector].
func (c *partCollector) Describe(h *partial.Head) error {
	f, facts := c.format, h.Search
	facts.Set(partial.FactReport, Name)
	facts.Set(factField, c.report.Field)
	facts.SetNumber(partial.FactRows, c.ranking.rows)
	if f.Syntax == output.JSON { // which takes no notice of the rest
		return nil
	}
	h.Assumed.SetIf(c.ranking.held > 0, partial.FactNames, strconv.FormatBool(c.named.Load()))
	facts.SetIf(f.Numbers, partial.FactNumbers)
	facts.SetIf(f.Offsets, "--byte-offset")
	facts.SetIf(f.Columns, "--column")
	facts.SetIf(f.EachMatch, "--vimgrep")
	facts.SetIf(f.OnlyMatching, "--only-matching")
	facts.SetIf(f.AlignTabs, "--initial-tab")
	facts.SetIf(f.NullAfterName, "--null")
	facts.SetIf(f.OnlyUTF8, "only lines in UTF-8")
	facts.SetNumber("--max-columns", f.MaxColumns)
	if f.NewLayout == nil {
		return nil
	}
	facts.SetIf(true, "--pretty")
	zone, err := stamp.LocalZone()
	if err == nil {
		h.AssumeZone(partial.FactLocalZone, zone)
	}
	return err
}

// Save implements [partial.Collector].
func (c *partCollector) Save(put func([]byte) error) error {
	record := wire.AppendCount(nil, int64(c.kinds.Load()))
	if err := put(record); err != nil {
		return err
	}
	var present, frames []byte
	return c.ranking.each(func(key, piece []byte) (err error) {
		if !bytes.Equal(key, present) {
			present = append(present[:0], key...)
			frames = frames[:0]
			record = valueOfKey(key).Encode(append(record[:0], nextEntry))
			err = put(record)
		}
		frames = append(frames, piece...)
		for err == nil {
			l, text, rest, whole := cutFrame(frames)
			if !whole {
				break
			}
			record = append(append(record[:0], byte(l)), text...)
			frames = rest
			err = put(record)
		}
		return err
	})
}

// Merge implements [partial.Collector].
func (c *partCollector) Merge(r *partial.Reader) (err error) {
	r.First()
	c.kinds.Or(uint32(r.Count(math.MaxUint8)))
	present, wanted := entry{passed: true}, lookOf(c.format)
	for err == nil && r.Next() {
		switch kind := r.Count(nextEntry); {
		case kind == nextEntry:
			marks := []mark{{event: starts}, {event: hasValue, value: decimal.Read(&r.Reader)}}
			err = c.ranking.add(&present, batch{marks: marks})
		case look(kind) == wanted:
			err = c.ranking.addOutput(&present, r.Rest())
		default:
			r.Rest()
		}
	}
	return cmp.Or(err, r.Err())
}
