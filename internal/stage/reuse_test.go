package stage

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/ranges"
)

func TestSearchThatEndsEarlyLeavesNothingToTheNext(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	refused := errors.New("refused")
	for range 100 {
		c := newTrial(rng, time.Hour)
		s := c.searcher(t)
		open := func() io.Reader { return strings.NewReader(c.text) }
		if _, err := s.Search(t.Context(), open(), Sink{Line: func(*delivery.Line) error { return refused }}); err != nil && !errors.Is(err, refused) {
			t.Fatalf("%v: %v", c, err)
		}
		c.check(t, s, open)
	}
}

// Lines are not numbered here, so those in the gaps are counted only for the warning.
func TestEachInputIsWarnedOfWithTheTrueLineAfterAnyGaps(t *testing.T) {
	const oddLine = 451
	line := noon.Format(stampLayout) + " hit\n"
	text := strings.Repeat(line, oddLine-1) + "1 Maret 2026 14:00:05 hit\n" + strings.Repeat(line, 50)
	after := func(lines int) int64 { return int64(lines * len(line)) }

	s := newSearcher(t, "hit", Options{Query: &Query{Since: noon, Zone: time.UTC}})
	for i, parts := range []ranges.Finder{
		nil,
		ranges.Parts{{From: after(400)}},
		ranges.Parts{{To: after(100)}, {From: after(200), To: after(300)}, {From: after(400)}},
		nil,
	} {
		var warned []int64
		sink := Sink{Warn: func(line int64, _ error) error {
			warned = append(warned, line)
			return nil
		}}
		_, err := s.SearchInput(t.Context(), Input{Reader: strings.NewReader(text), Ranges: parts}, sink)
		if err != nil || !slices.Equal(warned, []int64{oddLine}) {
			t.Errorf("input %d, in the parts %v: warned of the lines %v, %v, want %d", i+1, parts, warned, err, oddLine)
		}
	}
}
