package index

import (
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/ranges"
)

// TimeObstacle returns why the times of the file's blocks are not used, if the search has a window.
func (f *Finder) TimeObstacle() Obstacle {
	switch {
	case f.record.TimeFormat == 0:
		return "it is small, or its times cannot be read line by line"
	case f.record.TimeOptions != f.index.timeOptions():
		return "its times were read in another zone, with other flags or by another version"
	}
	return NoObstacle
}

// Outline returns the verdicts on the blocks of the file.
func (f *Finder) Outline() *ranges.Outline {
	s, r := &f.index.search, &f.record
	o := &ranges.Outline{Blocks: make([]ranges.Block, len(r.Blocks)), Decoded: f.Kind() != store.Plain}
	var end blocks.Position
	for i := range r.Blocks {
		end.Offset += r.Blocks[i].Size
		end.Line += s.linesIn(&r.Blocks[i])
		o.Blocks[i] = ranges.Block{End: end, Verdict: ranges.Wanted}
	}
	if s.Units == Unbounded {
		return o
	}
	if f.index.HasWindow() && f.TimeObstacle() == NoObstacle {
		o.TimeFormat = r.TimeFormat
		f.judgeByTimes(o)
	}
	f.judgeByStrings(o)
	f.keepExceptions(o)
	return o
}

// A span is the times that the lines of a block may have.
type span struct {
	first, last       int64
	doubtful, unknown bool
}

// noTimes is the span of lines before the first timestamp, which are in no window.
var noTimes = span{first: math.MaxInt64, last: math.MinInt64}

func (s span) with(other span) span {
	return span{min(s.first, other.first), max(s.last, other.last), s.doubtful || other.doubtful, s.unknown || other.unknown}
}

// spanOf takes the time of the file's last change, in seconds.
func spanOf(b *store.Block, modified int64) span {
	s := noTimes
	if b.Flags&store.Stamped != 0 {
		s = span{first: b.First, last: b.Last}
	}
	s.doubtful = b.Flags&store.Doubtful != 0
	s.unknown = b.Flags&store.Untimed != 0 || b.Expires != 0 && modified >= b.Expires
	return s
}

func (f *Finder) judgeByTimes(o *ranges.Outline) {
	search, modified := &f.index.search, time.Unix(0, f.file.Modified).Unix()
	inherited := noTimes // what the first line of the next block may have from those before
	for i := range o.Blocks {
		b := &f.record.Blocks[i]
		own := spanOf(b, modified)
		all := own
		if b.Flags&store.Inherits != 0 {
			all = own.with(inherited)
		}
		inherited = all
		if b.Flags&store.Stamped != 0 {
			inherited = own
		}
		before := all.first > all.last || !search.Since.IsZero() && all.last < search.Since.Unix()
		after := !search.Until.IsZero() && all.first > search.Until.Unix()
		switch {
		case all.unknown || !before && !after:
		case all.doubtful:
			o.Blocks[i].Verdict = ranges.Doubtful
		default:
			o.Blocks[i].Verdict = ranges.OutsideWindow
		}
	}
}

// judgeByStrings comes after judgeByTimes. A record may have its time in one block and its strings in another,
// so there only the test counts that rules out more.
func (f *Finder) judgeByStrings(o *ranges.Outline) {
	holding := 0
	for _, holds := range f.holds {
		if holds {
			holding++
		}
	}
	records := f.index.search.Units == Records
	if records && holding > o.Count(ranges.Wanted) {
		return
	}
	for i, holds := range f.holds {
		switch {
		case !holds:
			o.Blocks[i].Verdict = ranges.LacksStrings
		case records:
			o.Blocks[i].Verdict = ranges.Wanted
		}
	}
}

// keepExceptions wants the blocks that make a difference although they lack the strings or the times.
func (f *Finder) keepExceptions(o *ranges.Outline) {
	s := &f.index.search
	var binary, afterSplit bool
	for i := range o.Blocks {
		b := &f.record.Blocks[i]
		split := b.Flags&store.Split != 0
		switch {
		case b.Flags&store.Unended != 0 && f.Kind() != store.Decoded, // its last line may go on
			s.isBinary(b) && (!binary || s.ReadsEntries || s.Units == Records),
			s.CheckUTF8 && b.Flags&store.NotUTF8 != 0 && !binary,
			s.Parses && (split || afterSplit), // a value may be cut in two
			s.Parses && b.Size > fields.MaxLine:
			o.Blocks[i].Verdict = ranges.Wanted
		}
		binary = binary || s.isBinary(b)
		afterSplit = split
	}
}
