package templates

import (
	"bytes"
	"time"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/mask"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

const (
	// maxBatch is the size at which a branch waits for its turn. A chunk of usual lines stays below it, even if all are distinct.
	maxBatch = budget.ChunkOutput / 2

	// maxExample is how much of a line is kept. A longer one ends with cutMark.
	maxExample = 64 << 10
	cutMark    = " [...]"
)

// A batch is the forms of some lines that follow each other.
type batch struct {
	formTable
	examples []byte
	named    bool // whether those have the name of their input
}

func (b *batch) size() int { return b.formTable.size() + len(b.examples) }

// A sink passes the batches of one worker to the census, in the order of the output.
type sink struct {
	*output.BatchSink
	opts     *output.Options
	census   *census
	newSince time.Time

	name []byte // of the present input, if that is printed
}

func newSink(w *output.Writer, opts *output.Options, c *census, newSince time.Time) *sink {
	s := &sink{opts: opts, census: c, newSince: newSince}
	s.BatchSink = output.NewBatchSink(w, opts, func() output.Batcher { return &batcher{sink: s} })
	return s
}

func (s *sink) Begin(in *input.Input) {
	s.name = s.name[:0]
	if s.opts.NamesInput(in) {
		s.name = append(s.name, in.Name...)
	}
}

// A batcher has a batch from its first line until that is taken.
type batcher struct {
	sink  *sink
	batch *batch

	forms           *mask.Cache // nil until the first line
	decoded, joined []byte
}

// Add implements [output.Batcher]. A record has the template of its first line.
func (b *batcher) Add(line *delivery.Line) (full bool) {
	if line.Continues {
		return false
	}
	s := b.sink
	if b.batch == nil {
		b.batch = s.census.newBatch()
		b.batch.named = len(s.name) > 0
	}
	if b.forms == nil {
		b.forms = mask.NewCache()
	}
	t := b.batch.tallyOf(b.forms.Form(b.messageOf(line)))
	b.decoded = longbuf.Free(b.decoded)
	t.count++
	if !s.newSince.IsZero() {
		when, known := line.Time()
		t.old = t.old || !known || when.Before(s.newSince)
	}
	if t.count == 1 {
		b.keepExample(line, t)
	}
	return b.batch.size() >= maxBatch
}

// messageOf takes a line that is too long to have fields for its own message.
func (b *batcher) messageOf(line *delivery.Line) []byte {
	values, err := line.Fields()
	switch {
	case err != nil:
		return line.From(0)
	case b.sink.opts.Format.Fields == nil:
		return mask.Message(line.From(0), b.startOf(&values[0]))
	}
	b.joined = b.joined[:0]
	for i := range values {
		b.joined = append(append(b.joined, b.startOf(&values[i])...), ' ')
	}
	return b.joined
}

func (b *batcher) startOf(v *fields.Value) []byte {
	const enough = 2 * mask.MaxMessage
	text := v.Start(&b.decoded, enough)
	return text[:min(len(text), enough)]
}

// keepExample takes the first line of an entry that has several.
func (b *batcher) keepExample(line *delivery.Line, t *tally) {
	start := len(b.batch.examples)
	record := (&Example{Input: b.sink.name, Number: line.Number}).append(b.batch.examples)
	for at := int64(0); at < line.Len(); {
		if at == maxExample {
			record = append(record, cutMark...)
			break
		}
		part := line.From(at)
		part, _, ends := bytes.Cut(part[:min(int64(len(part)), maxExample-at)], []byte{b.sink.opts.Format.Terminator})
		record = append(record, part...)
		if ends || len(part) == 0 { // the search tells of a failure to read
			break
		}
		at += int64(len(part))
	}
	b.batch.examples = record
	t.offset = int64(start)
	t.size = len(record) - start
}

// Take implements [output.Batcher].
func (b *batcher) Take() (size int, add func() error) {
	full := b.batch
	if full == nil {
		return 0, nil
	}
	b.batch = nil
	size = cap(full.examples) + cap(full.text) + formSize*max(cap(full.forms), firstSlots/8)
	return size, func() error { return b.sink.census.add(full) }
}
