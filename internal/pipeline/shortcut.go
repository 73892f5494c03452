package pipeline

import (
	"cmp"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/ranges"
)

// A shortcut is what the index spares the search of one file. With neither a result nor an outline, it is nothing.
type shortcut struct {
	whole  bool // whether the file need not be read, and has this result
	result stage.Result

	outline  *ranges.Outline
	streamed bool // whether the file must still be decoded from its start, so that the outline can only end that early

	obstacle index.Obstacle // why it is not more, if it might be
}

// helps reports whether the search must take another way than the usual one.
func (s *shortcut) helps() bool { return s.whole || s.outline != nil && !s.streamed }

// wholeShortcut is for a file that a finder has found. The output must be the same without its search.
func (p *Plan) wholeShortcut(f *index.Finder, path string) (s shortcut) {
	s.result, s.whole = f.Result()
	json := p.Output.Format.Syntax == output.JSON // which tells how much was searched
	namesEach := p.report == output.Count || p.report == output.MatchCount || p.report == output.NameIfUnselected
	switch {
	case p.PatternIsNotUTF8 && f.Converted():
		return shortcut{obstacle: "a warning may be due, as the pattern is not in UTF-8"}
	case f.Kind() == store.Members && (json || namesEach || p.Files.NamedBy(path) != ""):
		return shortcut{obstacle: "the output tells of each member"}
	case json && p.last() > 0:
		return shortcut{obstacle: "only its end is read"}
	}
	return s
}

// shortcut is wholeShortcut for a file that is open, so that parts of it can be read.
func (p *Plan) shortcut(f *index.Finder, path string) shortcut {
	s := p.wholeShortcut(f, path)
	q := cmp.Or(p.Select.Query, new(stage.Query))
	plain := f.Kind() == store.Plain
	switch {
	case s.whole || s.obstacle != index.NoObstacle:
	case plain && p.last() > 0:
		s.obstacle = "only its end is read"
	case plain && q.Sorted && (!q.Since.IsZero() || !q.Until.IsZero()):
		s.obstacle = "it is bisected, as it is said to be sorted"
	case !plain && p.Select.MaxLineSize > 0:
		s.obstacle = "a line may be longer than the limit"
	case !plain && !f.Seekable():
		s.streamed = true
		if outline := f.Outline(); f.Kind() == store.Decoded && outline.Count(ranges.Wanted) == 0 {
			s.outline = outline
		} else {
			s.obstacle = "it can be decoded only from its start"
		}
	default:
		outline := f.Outline()
		if outline.Count(ranges.Wanted) < len(outline.Blocks) || !plain && p.Threads > 1 {
			s.outline = outline
		}
	}
	return s
}
