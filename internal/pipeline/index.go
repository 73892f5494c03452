package pipeline

import (
	"cmp"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/internal/stage"
)

// Unread is how much of the text of a run the index has spared it.
type Unread struct {
	Bytes int64
	Files int64 // of which that is all
}

// A sharedIndex is the index of a run. It is opened when the first file is to be searched.
type sharedIndex struct {
	plan     *Plan
	searcher *stage.Searcher

	once   sync.Once
	opened *index.Index // nil if there is none
	err    error

	unreadBytes, unreadFiles atomic.Int64
}

// newSharedIndex returns nil if the run is to use none.
func newSharedIndex(p *Plan, searcher *stage.Searcher) *sharedIndex {
	if p.Index == "" || searcher == nil || p.ListFiles {
		return nil
	}
	return &sharedIndex{plan: p, searcher: searcher}
}

// get returns nil if there is no index.
func (s *sharedIndex) get() *index.Index {
	if s == nil {
		return nil
	}
	s.once.Do(func() { s.opened, s.err = index.Open(s.plan.Index, s.search) })
	return s.opened
}

// search describes the run to the index.
func (s *sharedIndex) search() index.Search {
	p, needs := s.plan, s.searcher.Plan().Needs
	q := cmp.Or(p.Select.Query, new(stage.Query))
	search := index.Search{
		Strings:      func() required.Query { return required.Query{} },
		NullData:     p.Inputs.Terminator == 0,
		Times:        timeOptions(q),
		Decoding:     index.DecodingOf(&p.Inputs.Decoding),
		Promised:     p.Inputs.Decoding.Promised,
		Binary:       p.Select.Binary,
		CheckUTF8:    p.Select.CheckUTF8,
		Threads:      p.Threads,
		ReadsEntries: needs != 0,
		Parses:       needs&(logs.Fields|logs.Levels) != 0 || q.TimeField != "",
	}
	if p.Select.NULs != stage.FromItsLine && search.Binary != stage.BinaryIsText {
		search.Binary = stage.SkipBinary // only a search can tell the result for a file with a NUL
	}
	switch {
	case search.NullData:
		search.Units = index.Unbounded
		search.Binary = stage.BinaryIsText
	case p.Pattern.Multiline():
		search.Units = index.Unbounded
	case q.Records:
		search.Units = index.Records
	}
	if !p.Select.Passthru {
		search.Strings = s.searcher.Required
		search.List = p.longList()
		search.Since = q.Since
		search.Until = q.Until
	}
	return search
}

func timeOptions(q *stage.Query) index.TimeOptions {
	return index.TimeOptions{Zone: q.Zone, Layout: q.Layout, TimeField: q.TimeField, Format: q.Format, Parse: q.Parse}
}

// sparesReading reports whether the walk starts in a directory most of whose files may never be read.
func (s *sharedIndex) sparesReading() bool {
	const few = 16
	if s == nil || !s.plan.Recursive() {
		return false
	}
	isIndexed := func(source source.Source) bool {
		info := source.Info()
		return info.IsPath && s.get() != nil && s.opened.MayRuleOutFiles() && s.opened.HasDirectory(info.Name) && s.opened.HasStrings()
	}
	return slices.ContainsFunc(s.plan.Sources[:min(len(s.plan.Sources), few)], isIndexed)
}

// note counts what has not been read of a file.
func (s *sharedIndex) note(bytes int64, whole bool) {
	if !s.plan.Totals {
		return
	}
	s.unreadBytes.Add(bytes)
	if whole {
		s.unreadFiles.Add(1)
	}
}

// close is for when all workers have ended. It warns of an index that must be made anew. One that is out of reach or
// belongs to another user, as after su, counts as none.
func (s *sharedIndex) close(console *output.Shared) Unread {
	if s == nil {
		return Unread{}
	}
	if s.opened != nil {
		s.err = s.opened.Err()
		s.opened.Close()
	}
	if errors.Is(s.err, store.ErrDamaged) || errors.Is(s.err, store.ErrVersion) {
		console.Report(output.Message{Err: s.err})
	}
	return Unread{Bytes: s.unreadBytes.Load(), Files: s.unreadFiles.Load()}
}
