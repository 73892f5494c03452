package stage

import (
	"bufio"
	"context"
	"errors"
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// A prober looks at lines here and there in a file, to find where to cut it. After
// an error it finds no more lines.
type prober struct {
	ctx      context.Context
	spec     *spec
	matchers *matchers
	step     int64 // the least stretch that is worth a read of its own
	file     *io.SectionReader
	reader   *bufio.Reader
	err      error

	// The lines from which the format of the timestamps is learnt cannot be read out
	// of order, so they stay together: they end at learnt, and have these timestamps.
	learnt int64
	early  []probe

	above   *stamp.Role // of the line before the one under way, or nil if that was not read
	doubted bool        // whether a line was seen whose time cannot be told
}

// maxEarly bounds the early timestamps. Some logs must be read in order to their ends.
const maxEarly = 1 << 14

// A probe is what was seen of a line.
type probe struct {
	offset  int64
	time    time.Time
	stamped bool
	doubt   *stamp.Doubt
	edge    bool // whether a line or record, whichever is the unit, starts there
}

// newProber has the matchers learn the format of the timestamps, if they need it.
func newProber(ctx context.Context, s *Searcher, m *matchers, f *io.SectionReader) *prober {
	p := &prober{
		ctx:      ctx,
		spec:     &s.spec,
		matchers: m,
		step:     int64(min(s.sizes.block, stamp.MaxReach)),
		file:     f,
		reader:   bufio.NewReaderSize(nil, stamp.MaxReach),
	}
	if m.timestamps == nil {
		return p
	}
	p.learnt = f.Size()
	learning := true
	for line := range p.lines(0, f.Size()) {
		if !learning {
			p.learnt = line.offset
			break
		}
		learning = m.learning()
		if line.stamped {
			p.early = append(p.early[:min(len(p.early), maxEarly)], line)
		}
	}
	return p
}

// lines yields the lines that start at the offset from or after, and before to.
func (p *prober) lines(from, to int64) iter.Seq[probe] {
	return func(yield func(probe) bool) {
		p.above = nil
		pos := max(from-1, 0)
		p.reader.Reset(io.NewSectionReader(p.file, pos, p.file.Size()-pos))
		for whole := from == 0; pos < to && p.err == nil; whole = true {
			line, size, usable := p.readLine(pos, to, whole)
			pos += size
			if !usable || whole && !yield(line) {
				return
			}
		}
	}
}

// readLine reads the line at pos, or if not whole, the rest of one as far as to.
func (p *prober) readLine(pos, to int64, whole bool) (line probe, size int64, usable bool) {
	line = probe{offset: pos, edge: !p.spec.query.Records}
	for ended := false; !ended && (whole || pos+size < to); {
		part, err := p.reader.ReadSlice(p.spec.terminator)
		text := part
		switch {
		case err == nil:
			text = part[:len(part)-1]
			ended = true
		case errors.Is(err, bufio.ErrBufferFull):
		case !errors.Is(err, io.EOF):
			p.err = err
		case pos+size+int64(len(part)) < p.file.Size():
			p.err = ErrTruncated
		default:
			ended = true
		}
		if p.err == nil {
			p.err = context.Cause(p.ctx)
		}
		if p.err != nil {
			return line, size, false
		}
		if whole && !p.examine(&line, text, size == 0, ended) {
			return line, size, false
		}
		size += int64(len(part))
	}
	return line, size, true
}

// examine takes the next part of a line. It fails if the timestamps cannot be learnt, which
// the search of the first part then finds too.
func (p *prober) examine(line *probe, text []byte, first, last bool) bool {
	m := p.matchers
	if m.timestamps != nil && first && !p.readTimestamp(line, text) {
		return false
	}
	if m.recordStart != nil {
		_, _ = anyLineMatches(m.recordStart, text) // there is no outcome before the line's end
		if last {
			line.edge, _ = anyLineMatches(m.recordStart, []byte{p.spec.terminator}) // an error starts no record
		}
	}
	return true
}

func (p *prober) readTimestamp(line *probe, text []byte) (ok bool) {
	timestamps := p.matchers.timestamps
	s, err := timestamps.Read(text)
	if err != nil {
		return false
	}
	if timestamps.WantsSurvey(s) {
		p.err = timestamps.SurveyFile(io.NewSectionReader(cancellableFile{p.ctx, p.file}, 0, p.file.Size()), p.spec.terminator)
		s = timestamps.Look(text)
	}
	line.time = s.Time
	line.stamped = s.Known
	line.doubt = s.Doubt
	p.doubted = p.doubted || s.Doubt != nil && !s.Known
	if p.spec.query.Records && p.matchers.recordStart == nil {
		line.edge = p.above != nil && s.Role.Starts(*p.above) || !s.Role.DependsOnAbove() && s.Role.Starts(stamp.Role{})
		p.above = new(s.Role)
	}
	return p.err == nil
}

// edge returns the first place at or after offset where the file can be cut.
func (p *prober) edge(offset int64) int64 {
	if offset <= 0 {
		return 0
	}
	return p.edgeAfter(max(offset, p.learnt), 0)
}

// edgeAfter returns the edge from offset on that has n others before it.
func (p *prober) edgeAfter(offset, n int64) int64 {
	for line := range p.lines(offset, p.file.Size()) {
		if !line.edge {
			continue
		}
		if n == 0 {
			return line.offset
		}
		n--
	}
	return p.file.Size()
}

// lookBack reads ever more of what is before offset, until it has n wanted lines or is
// back at those that taught the format. It returns the first and the last.
func (p *prober) lookBack(offset, n int64, wanted func(probe) bool) (first, last probe, ok bool) {
	for span, from := p.step, offset; from > p.learnt; span *= 2 {
		from = max(offset-span, p.learnt)
		found := int64(0)
		for line := range p.lines(from, offset) {
			if !wanted(line) {
				continue
			}
			if found == 0 {
				first = line
			}
			last = line
			found++
		}
		if found >= n {
			return first, last, true
		}
	}
	return first, last, false
}

// timeBefore returns the time that a line at offset would inherit.
func (p *prober) timeBefore(offset int64) (t lineTime) {
	_, last, ok := p.lookBack(offset, 1, func(line probe) bool { return line.stamped })
	if !ok && len(p.early) > 0 {
		last = p.early[len(p.early)-1]
	}
	t.advance(&stamp.Stamp{Time: last.time, Known: last.stamped, Doubt: last.doubt}, last.offset)
	for line := range p.lines(last.offset+1, offset) {
		t.advance(&stamp.Stamp{Doubt: line.doubt}, line.offset)
	}
	return t
}
