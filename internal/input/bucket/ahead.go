package bucket

import (
	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input/source"
)

const (
	// maxSpan is the most that one request asks for. Smaller ones would cost more money, and of larger ones
	// fewer could be read side by side. With requests of 4 MiB, MinIO takes half the CPU time, but a store that sends
	// 90 MB a second on each connection takes 1.7 times as long.
	maxSpan = 1 << 20

	// maxAhead is how far requests may lead the reads, and maxQueued how much is requested before the first.
	maxAhead  = maxOpenRequests * maxSpan
	maxQueued = 4 * maxSpan

	// smallObject is the size up to which all is requested at once, even if a part might do.
	smallObject = 2 * budget.Block

	// Reads that nobody has announced are taken to go on in order once they have for minRun bytes. The requests
	// then lead them by growth times as much as has been read, which bounds what is fetched in vain.
	minRun = 4 * pageSize
	growth = 3
)

// A forecast is what is known of the reads that follow those of a span.
type forecast struct {
	until int64 // the offset up to which they have been announced, or zero
	run   int64 // otherwise, how much has been read in order just before
}

// after returns the forecast for a span that starts at an offset, if reads go on from s to there.
func (s *span) after(offset int64) forecast {
	switch {
	case s.until > offset:
		return forecast{until: s.until}
	case s.until > 0:
		return forecast{}
	}
	return forecast{run: s.run + offset - s.from}
}

// end returns the offset up to which it is worth requesting a span that starts at another.
func (f forecast) end(from int64) int64 {
	if f.until > 0 {
		return min(from+maxSpan, pageEnd(f.until))
	}
	return from + min(pageEnd(f.run), maxSpan)
}

// requestFirst makes the requests that can be made before any read, unless they have been. It returns their number,
// in which one of the largest size counts twice.
func (o *object) requestFirst() (weight int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	switch size := o.version.Size; {
	case len(o.spans.list) > 0 || o.ctx.Err() != nil || size == 0:
	case o.access == source.Whole || size <= smallObject:
		o.requestUpTo(0, maxQueued, forecast{until: size})
	case o.access == source.BothEnds:
		o.requestUpTo(size-budget.Block-pageSize, size, forecast{until: size})
		fallthrough
	default:
		o.requestUpTo(0, budget.Block, forecast{})
	}
	for _, s := range o.spans.list {
		weight += 1 + int((s.to-s.from)/maxSpan)
	}
	return weight
}

// Expect implements [input.Expecter].
func (o *object) Expect(from, to int64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.requestUpTo(from, min(to, from+maxQueued), forecast{until: min(to, o.version.Size)})
}

// requestUpTo requests what is missing between two offsets, and gives all of that one forecast. It needs the lock.
func (o *object) requestUpTo(from, to int64, by forecast) {
	for offset := pageStart(max(from, 0)); offset < min(to, o.version.Size) && o.err == nil; {
		s := o.spans.at(offset)
		if s == nil {
			s = o.requestGap(offset, min(offset+maxSpan, pageEnd(to)), by)
		}
		s.forecast = by
		s.begun = false
		offset = s.to
	}
}

// requestGap requests no further than the next span. It needs the lock.
func (o *object) requestGap(from, to int64, by forecast) *span {
	return o.request(from, min(to, o.spans.nextStart(from), o.version.Size), by)
}

// claim appends the spans that have the bytes between two offsets, each with room and one more reader. After an
// error, they end where one is missing. It needs the lock.
func (o *object) claim(spans []*span, from, to int64) []*span {
	o.spans.clock++
	o.spans.limit = o.store.memoryOfObject()
	for offset := from; offset < to; {
		s := o.spans.at(offset)
		if s == nil && o.err != nil {
			break
		}
		if s == nil {
			s = o.requestMissed(pageStart(offset), pageEnd(to))
		}
		s.readers++
		o.spans.use(s)
		spans = append(spans, s)
		offset = s.to
	}
	for _, s := range spans {
		if !s.begun && o.err == nil {
			s.begun = true
			o.requestAfter(s)
			o.spans.useAfter(s)
		}
	}
	return spans
}

// requestMissed is for a read that no request has foreseen.
func (o *object) requestMissed(from, to int64) *span {
	var by forecast
	if before := o.spans.at(from - 1); before != nil {
		by = before.after(from)
	}
	return o.requestGap(from, min(max(to, by.end(from)), from+maxSpan), by)
}

// requestAfter requests what is likely to be read after a span.
func (o *object) requestAfter(s *span) {
	to := min(s.until, s.to+maxAhead)
	if s.until == 0 && s.run >= minRun {
		to = min(s.to+min(growth*s.run, maxAhead), o.version.Size)
	}
	if to <= s.to {
		return
	}
	o.spans.dropUnreadOutside(s.from, s.to+maxAhead+maxSpan)
	limit := withinFileLimit(max(maxOpenRequests/int(max(o.store.open.Load(), 1)), minOpenRequests))
	for offset := s.to; offset < to; {
		by := s.after(offset)
		next := o.spans.at(offset)
		switch {
		case next != nil:
			next.forecast = by
		case o.underWay < limit:
			next = o.requestGap(offset, by.end(offset), by)
		default:
			return
		}
		offset = next.to
	}
}
