package delivery

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/search"
)

// QueuePage is the number of spans that are in memory at each end of a queue.
const QueuePage = 4096

// A Queue holds the matches that have been found across lines, until their lines are dealt
// with. One line may have any number, so the middle of the queue goes to a temporary file.
//
// Each match has an index. Its entry is width spans: its own, and those of any groups.
type Queue struct {
	width      int64
	first, end int64 // the indexes of the oldest match, and of the next to come
	dropped    int64 // the end of the match before the oldest, or -1

	recent   []search.Span
	recentAt int64
	spill    spool.Ring
	pages    [2]matchPage // the latest first; the queue is read at its start, and at the line being dealt with
	encoded  []byte
	err      error
}

// A matchPage is a copy of some entries in the temporary file.
type matchPage struct {
	spans      []search.Span
	first, end int64
}

const encodedSpanSize = 16

// NoGroups is the start of each group of a match whose groups cannot be found.
const NoGroups = -1

// Reset empties the queue, and lets go of its file.
func (q *Queue) Reset(width int) {
	q.spill.Close()
	*q = Queue{width: int64(width), dropped: -1, recent: q.recent[:0], spill: spool.Ring{Capacity: math.MaxInt64}}
}

// Err returns that of the temporary file.
func (q *Queue) Err() error { return q.err }

// Push adds a match.
func (q *Queue) Push(entry []search.Span) {
	if len(q.recent) >= QueuePage {
		q.evict()
	}
	q.recent = append(q.recent, entry...)
	q.end++
}

// evict makes room in memory.
func (q *Queue) evict() {
	if q.first >= q.recentAt {
		q.recent = append(q.recent[:0], q.recent[(q.first-q.recentAt)*q.width:]...)
		q.recentAt = q.first
		q.spill.Restart(q.offsetOf(q.first))
	}
	if len(q.recent) < QueuePage/2 || q.err != nil {
		return
	}
	q.encoded = q.encoded[:0]
	for _, span := range q.recent {
		q.encoded = binary.LittleEndian.AppendUint64(q.encoded, uint64(span.Start))
		q.encoded = binary.LittleEndian.AppendUint64(q.encoded, uint64(span.End))
	}
	q.err = q.spill.Put(q.encoded, q.offsetOf(q.recentAt))
	q.recent = q.recent[:0]
	q.recentAt = q.end
}

func (q *Queue) offsetOf(index int64) int64 { return index * q.width * encodedSpanSize }

// entry returns that of a match in the queue. It is valid until the next call.
func (q *Queue) entry(index int64) []search.Span {
	if index >= q.recentAt {
		return q.recent[(index-q.recentAt)*q.width:][:q.width]
	}
	page := &q.pages[0]
	if index < page.first || index >= page.end {
		slices.Reverse(q.pages[:])
	}
	if index < page.first || index >= page.end {
		q.load(page, index)
	}
	return page.spans[(index-page.first)*q.width:][:q.width]
}

func (q *Queue) load(page *matchPage, index int64) {
	entries := min(QueuePage/q.width+1, q.recentAt-index)
	q.encoded = append(q.encoded[:0], make([]byte, q.offsetOf(entries))...)
	if q.err == nil {
		q.err = q.spill.Get(q.encoded, q.offsetOf(index))
	}
	*page = matchPage{spans: page.spans[:0], first: index, end: index + entries}
	for rest := q.encoded; len(rest) > 0; rest = rest[encodedSpanSize:] {
		page.spans = append(page.spans, search.Span{Start: int64(binary.LittleEndian.Uint64(rest)), End: int64(binary.LittleEndian.Uint64(rest[8:]))})
	}
}

// At returns the span of a match in the queue.
func (q *Queue) At(index int64) search.Span { return q.entry(index)[0] }

// Start returns where the match with an index starts, or the largest offset if it is still to come.
func (q *Queue) Start(index int64) int64 {
	if index >= q.end {
		return math.MaxInt64
	}
	return q.At(index).Start
}

// FirstReaching returns the index of the first match, from the given one on, that touches the
// text from an offset on.
func (q *Queue) FirstReaching(index, offset int64) int64 {
	for index = max(index, q.first); index < q.end; index++ {
		if match := q.At(index); match.End > offset || match.Start >= offset {
			break
		}
	}
	return index
}

// DropBefore lets go of the matches that touch nothing from an offset on.
func (q *Queue) DropBefore(offset int64) {
	if first := q.FirstReaching(q.first, offset); first > q.first {
		q.dropped = q.At(first - 1).End
		q.first = first
	}
}

// Spans reports whether a match goes from before an offset to after it. It returns the index at
// which to go on for a later offset.
func (q *Queue) Spans(index, offset int64) (_ int64, spanned bool) {
	index = q.FirstReaching(index, offset)
	return index, q.Start(index) < offset
}
