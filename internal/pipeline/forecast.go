package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// A Forecast is what the index would spare the search of a path.
type Forecast struct {
	Files, WholeFiles int64 // all, and those that need not be read
	Blocks, RuledOut  int64 // of the other files, where the index can tell

	Obstacles map[index.Obstacle]int64 // the number of files for each
}

// Forecast looks up the files at a path without searching them. It returns nil if the search is to use no index.
func (p *Plan) Forecast(ctx context.Context, path string) (*Forecast, error) {
	shared := newSharedIndex(p, stage.New(p.Pattern, p.Select))
	if shared == nil {
		return nil, nil
	}
	x := shared.get()
	if x == nil {
		return nil, cmp.Or(shared.err, errors.New("there is none; --update-index makes one"))
	}
	defer x.Close()
	f, finder := &Forecast{Obstacles: make(map[index.Obstacle]int64)}, x.NewFinder()
	listing := source.NewListing([]source.Source{source.Path(path)}, &p.Inputs, &filefilter.Filter{Rules: &p.Files})
	err := listing.Each(ctx, func(entry *walk.Entry, _ *source.Root) error {
		if entry.Type.IsRegular() && entry.Err == nil {
			f.add(p.foresee(x, finder, entry))
		}
		return nil
	})
	return f, cmp.Or(err, x.Err())
}

func (f *Forecast) add(s shortcut) {
	f.Files++
	if s.whole {
		f.WholeFiles++
	}
	if s.outline != nil {
		f.Blocks += int64(len(s.outline.Blocks))
		f.RuledOut += int64(s.outline.Count(ranges.LacksStrings) + s.outline.Count(ranges.OutsideWindow))
	}
	if s.obstacle != index.NoObstacle {
		f.Obstacles[s.obstacle]++
	}
}

// foresee returns the shortcut for a regular file.
func (p *Plan) foresee(x *index.Index, finder *index.Finder, entry *walk.Entry) shortcut {
	switch {
	case p.Converter.Takes(entry.Path):
		return shortcut{obstacle: "what the converter prints is searched"}
	case p.Shard.Count > 0:
		return shortcut{obstacle: "a shard may have only a part of it"}
	case !x.HasStrings() && !x.HasWindow() && !x.IgnoresList():
		return shortcut{obstacle: "the search requires no string of five bytes, and no times"}
	}
	opened, err := entry.Open()
	if err != nil {
		return shortcut{obstacle: "it cannot be read"}
	}
	defer opened.Close()
	file, regular := opened.(*fsys.File)
	status, err := fsys.StatusOf(entry)
	if err != nil || !regular {
		return shortcut{obstacle: index.NotIndexed}
	}
	if obstacle := finder.Find(&status, entry.Path, file); obstacle != index.NoObstacle {
		return shortcut{obstacle: obstacle}
	}
	s := p.shortcut(finder, entry.Path)
	switch {
	case s.whole || s.obstacle != index.NoObstacle:
	case x.HasWindow() && finder.TimeObstacle() != index.NoObstacle:
		s.obstacle = finder.TimeObstacle()
	case s.outline == nil && x.IgnoresList():
		s.obstacle = "to look up so many patterns would take longer than it saves"
	case s.outline == nil:
		s.obstacle = "it may have a selected line in any part"
	}
	return s
}
