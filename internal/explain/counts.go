package explain

import (
	"fmt"
	"strconv"

	"github.com/sgrep/sgrep/search/trace"
)

// A Row is the count of one algorithm, under the name that --algorithm takes.
type Row struct {
	Algorithm string
	trace.Count
}

// writeCounts writes rows as a table.
func writeCounts(p Page, rows []Row) {
	table := [][5]string{{"algorithm", "first match", "comparisons to it", "occurrences", "total comparisons"}}
	for _, r := range rows {
		first := "none"
		if r.First >= 0 {
			first = strconv.FormatInt(r.First, 10)
		}
		table = append(table, [5]string{
			r.Algorithm, first, fmt.Sprint(r.Comparisons), fmt.Sprint(r.Occurrences), fmt.Sprint(r.TotalComparisons),
		})
	}
	var widths [5]int
	for _, line := range table {
		for i, text := range line {
			widths[i] = max(widths[i], len(text))
		}
	}
	for _, line := range table {
		p.printf("%-*s", widths[0], line[0])
		for i := 1; i < len(line); i++ {
			p.printf("  %*s", widths[i], line[i])
		}
		p.printf("\n")
	}
}

// writeCountsAsJSON writes each row as an object on a line.
func writeCountsAsJSON(p Page, rows []Row) {
	for _, r := range rows {
		p.printf(`{"algorithm":%q,"first":%d,"comparisons":%d,"occurrences":%d,"total_comparisons":%d}`+"\n",
			r.Algorithm, r.First, r.Comparisons, r.Occurrences, r.TotalComparisons)
	}
}
