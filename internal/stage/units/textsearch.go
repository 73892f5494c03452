package units

import (
	"bytes"
	"errors"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/search"
)

// A textSearch has a matcher find the matches of a multiline pattern, and lists them.
type textSearch struct {
	worker  *Worker
	matcher *search.TextMatcher
	width   int // of the entry for each match
	entry   []search.Span
}

func newTextSearch(w *Worker) textSearch {
	spec := w.spec
	s := textSearch{worker: w, matcher: spec.Pattern.NewTextMatcher(), width: 1}
	if spec.JoinLines {
		s.width += spec.Pattern.Groups()
	}
	return s
}

// next returns the entry of the next match, or nil if the text so far settles none.
func (s *textSearch) next() ([]search.Span, error) {
	match, found, err := s.matcher.NextContext(s.worker.Context)
	if !found {
		return nil, err
	}
	s.entry = append(s.entry[:0], match)
	if s.width == 1 {
		return s.entry, nil
	}
	groups, err := s.matcher.Groups(match)
	if _, limited := errors.AsType[*search.LimitError](err); !limited {
		return groups, err
	}
	for len(s.entry) < s.width { // that is an error only for a sink that asks for them
		s.entry = append(s.entry, search.Span{Start: delivery.NoGroups})
	}
	return s.entry, nil
}

// independent reports whether another search may take over from this one, where it stands.
func (s *textSearch) independent() bool { return s.matcher.Independent(guessMargin) }

// A guess is what a thread has found in a chunk, on the assumption that no match reaches into it
// from before. The search in order runs a little way into the chunk, and if it then stands between
// two matches of the guess, the rest of those are right.
type guess struct {
	from, to int64 // the offsets at which the search began, and up to which it is settled
	entries  []search.Span
}

const (
	guessMargin = 256     // the bytes of a chunk that are left for a match to look back at
	guessLead   = 2 << 10 // how far the search in order runs into a chunk
	maxGuess    = 32 << 10
)

// guess searches a chunk at an offset.
func (s *textSearch) guess(chunk []byte, offset int64, g *guess) {
	*g = guess{entries: g.entries[:0]}
	margin := min(guessMargin, len(chunk)/8)
	lineEnd := bytes.IndexByte(chunk[margin:], '\n')
	s.matcher.Reset(nil, offset)
	if lineEnd < 0 || !s.matcher.Independent(int64(margin)) {
		return
	}
	g.from = offset + int64(margin+lineEnd+1)
	s.matcher.Feed(chunk, offset, false)
	s.matcher.SkipTo(g.from)
	kept := 0
	for len(g.entries) < maxGuess {
		entry, err := s.next()
		if err != nil { // which the search in order may never meet
			g.to = 0
			return
		}
		g.entries = append(g.entries, entry...)
		if s.independent() {
			g.to = s.matcher.Settled()
			kept = len(g.entries)
		}
		if entry == nil {
			break
		}
	}
	g.entries = g.entries[:kept]
}

// after returns the entries that a search from an offset would find, if the guess tells.
func (g *guess) after(offset int64, width int) (entries []search.Span, ok bool) {
	entries = g.entries
	for len(entries) > 0 && entries[0].Start < offset {
		if entries[0].End >= offset {
			return nil, false
		}
		entries = entries[width:]
	}
	return entries, g.from <= offset && offset < g.to
}

// A guesser is the [Scanner] for matches that may span lines.
type guesser struct {
	search  textSearch
	records bool // which only the search in order can tell apart
}

func (g *guesser) Scan(piece blocks.Piece, _ int, _ selector.Wants, _ *logs.Warned, found *Findings) {
	if !g.records {
		g.search.guess(piece.Data, piece.Offset, &found.guess)
	}
}
