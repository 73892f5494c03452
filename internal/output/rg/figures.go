package rg

import (
	"fmt"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// WriteFigures writes those of a whole run as text. The time of the search is not told apart from that of the run.
func WriteFigures(w io.Writer, t output.Tally, elapsed time.Duration) {
	const layout = `
%d matches
%d matched lines
%d files contained matches
%d files searched
%d bytes printed
%d bytes searched
%.6f seconds spent searching
%.6[7]f seconds total
`
	fmt.Fprintf(w, layout, t.Matches, t.CountedLines, t.SearchesWithMatch, t.Searches, t.Printed, t.Bytes, elapsed.Seconds())
}

// WriteJSONFigures writes them as the last message of JSON. Unlike the others, it has its keys in the order of the
// alphabet. The times are zero: the same search must give the same bytes.
func WriteJSONFigures(w io.Writer, t output.Tally) {
	const (
		noTime = `{"human":"0.000000s","nanos":0,"secs":0}`
		layout = `{"data":{"elapsed_total":` + noTime + `,"stats":{"bytes_printed":%d,"bytes_searched":%d,"elapsed":` + noTime +
			`,"matched_lines":%d,"matches":%d,"searches":%d,"searches_with_match":%d}},"type":"summary"}` + "\n"
	)
	fmt.Fprintf(w, layout, t.Printed, t.Bytes, t.CountedLines, t.Matches, t.Searches, t.SearchesWithMatch)
}
