package output

import (
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

func TestLastCountsThePrintedLinesOfEachInput(t *testing.T) {
	pattern, err := search.Compile([]string{"hit"}, search.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var console memoryConsole
	opts := Options{Last: 3, Format: Format{Terminator: '\n'}}
	lines := NewShared(&console, &opts).NewLineWriter()
	sink := Lines{}.Start(&opts, &console).NewSink(NewWriter(AsItComes{lines}, lines), &opts)
	searcher := stage.New(pattern, stage.Options{})

	for _, hits := range []int{10, 2, 0, 7, 3} {
		console.Reset()
		sink.Begin(&input.Input{Name: "f"})
		result, err := searcher.Search(t.Context(), strings.NewReader(strings.Repeat("hit\nmiss\n", hits)), sink.Lines())
		tally, want := sink.End(result), min(hits, 3)
		if err != nil || tally.Selected != int64(want) || console.String() != strings.Repeat("f:hit\n", want) {
			t.Errorf("%d hits: %+v, %v, printed %q", hits, tally, err, console.String())
		}
	}
}
