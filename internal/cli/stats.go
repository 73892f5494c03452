package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// stats add up a run, for --stats and the summary of --json. Nil stats count nothing.
type stats struct {
	start time.Time

	mu      sync.Mutex
	total   output.Tally
	failed  int64
	skipped map[skip]int64
}

func newStats() *stats { return &stats{start: time.Now(), skipped: make(map[skip]int64)} }

func (s *stats) update(change func()) {
	if s != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		change()
	}
}

func (s *stats) add(t output.Tally) { s.update(func() { s.total.Add(t) }) }

func (s *stats) skip(why skip) { s.update(func() { s.skipped[why]++ }) }

func (s *stats) fail() { s.update(func() { s.failed++ }) }

// write puts the figures out. Matches are known only where lines were looked at.
func (s *stats) write(w io.Writer, withMatches bool) {
	t, elapsed := s.total, time.Since(s.start)
	fmt.Fprintf(w, "%d files searched, %d with a selected line\n", t.Searches, t.SearchesWithMatch)
	fmt.Fprintf(w, "%d bytes searched\n%d lines searched, %d selected\n", t.Bytes, t.Lines, t.Selected)
	if withMatches {
		fmt.Fprintf(w, "%d matches\n", t.Matches)
	}
	fmt.Fprintf(w, "%.3f seconds, %s/s\n", elapsed.Seconds(), formatSize(float64(t.Bytes)/elapsed.Seconds()))
	for _, why := range slices.Sorted(maps.Keys(s.skipped)) {
		fmt.Fprintf(w, "%d skipped: %s\n", s.skipped[why], why)
	}
	if s.failed > 0 {
		fmt.Fprintf(w, "%d errors\n", s.failed)
	}
}

func formatSize(bytes float64) string {
	units := []string{"B", "KiB", "MiB", "GiB", "TiB"}
	for bytes >= 1024 && len(units) > 1 {
		bytes, units = bytes/1024, units[1:]
	}
	return fmt.Sprintf("%.1f %s", bytes, units[0])
}
