package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/pipeline"
)

// writeStats puts the figures of a run out. Matches are known only where lines were looked at.
func writeStats(w io.Writer, summary *pipeline.Summary, elapsed time.Duration, withMatches bool) {
	t := &summary.Totals
	fmt.Fprintf(w, "%d files searched, %d with a selected line\n", t.Searches, t.SearchesWithMatch)
	fmt.Fprintf(w, "%d bytes searched\n%d lines searched, %d selected\n", t.Bytes, t.Lines, t.Selected)
	if withMatches {
		fmt.Fprintf(w, "%d matches\n", t.Matches)
	}
	fmt.Fprintf(w, "%.3f seconds, %s/s\n", elapsed.Seconds(), formatSize(float64(t.Bytes)/elapsed.Seconds()))
	if unread := summary.Unread; unread.Bytes > 0 {
		fmt.Fprintf(w, "%d bytes ruled out by the index, %d whole files among them\n", unread.Bytes, unread.Files)
	}
	if traffic := summary.Traffic; traffic.Requests > 0 {
		fmt.Fprintf(w, "%d objects opened, %d bytes fetched\n", traffic.Objects, traffic.Bytes)
		fmt.Fprintf(w, "%d requests, %d for listings, %d repeated\n", traffic.Requests, traffic.Listings, traffic.Retries)
	}
	for _, why := range slices.Sorted(maps.Keys(t.Skipped)) {
		fmt.Fprintf(w, "%d skipped: %s\n", t.Skipped[why], why)
	}
	if summary.Failures > 0 {
		fmt.Fprintf(w, "%d errors\n", summary.Failures)
	}
}

func formatSize(bytes float64) string {
	units := []string{"B", "KiB", "MiB", "GiB", "TiB"}
	for bytes >= 1024 && len(units) > 1 {
		bytes /= 1024
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %s", bytes, units[0])
}
