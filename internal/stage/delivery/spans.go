package delivery

import (
	"io"

	"github.com/sgrep/sgrep/search"
)

// maxKeptSpans is the most spans that are remembered of a line.
const maxKeptSpans = 4096

// A spanFinder finds the matches in one line, once.
type spanFinder struct {
	main   *search.Matcher
	marked []*search.Matcher
	queued *queuedSpans // set if the main pattern's matches may span lines, and have been found already

	text []byte            // the line, if it is in memory
	long *io.SectionReader // the line, if it is not

	kept     []search.Span
	complete bool  // whether kept has all spans of the main pattern
	err      error // that a matcher met
}

func (f *spanFinder) reset(text []byte, long *io.SectionReader) {
	f.text = text
	f.long = long
	f.complete = false
	f.err = nil
}

// each yields the spans of the main pattern.
func (f *spanFinder) each(yield func(search.Span) bool) {
	if f.queued != nil {
		f.queued.each(yield)
		return
	}
	if f.complete {
		for _, span := range f.kept {
			if !yield(span) {
				return
			}
		}
		return
	}
	f.kept = f.kept[:0]
	wanted := true
	f.find(f.main, func(span search.Span) bool {
		if len(f.kept) < maxKeptSpans {
			f.kept = append(f.kept, span)
		}
		wanted = yield(span)
		return wanted
	})
	f.complete = wanted && len(f.kept) < maxKeptSpans
}

// eachMatch is [Line.Matches].
func (f *spanFinder) eachMatch(yield func(search.Span) bool) {
	if f.queued == nil {
		f.each(yield)
		return
	}
	f.queued.eachMatch(func(match search.Span) bool { return match.Start < 0 || yield(match) })
}

// find yields the spans that a matcher finds.
func (f *spanFinder) find(matcher *search.Matcher, yield func(search.Span) bool) {
	each := func(span search.Span, err error) bool {
		if err != nil {
			f.err = err
			return false
		}
		return yield(span)
	}
	if f.long == nil {
		matcher.Spans(f.text)(each)
	} else {
		matcher.SpansAt(f.long)(each)
	}
}

func (f *spanFinder) groups(match search.Span) []search.Span {
	find := f.main.Groups
	if f.queued != nil {
		find = f.queued.currentGroups
	}
	groups, err := find(match)
	if err != nil {
		f.err = err
	}
	return groups
}
