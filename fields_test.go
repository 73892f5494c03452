package sgrep_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep"
)

// There are so many names that the report spills, and each comes again long after its first line.
func TestListFieldsCountsManyNames(t *testing.T) {
	t.Parallel()
	const names = 15_000
	var lines []string
	want := []sgrep.Field{{Path: "n", Count: 2 * names, Type: "number", Example: "0"}}
	for i := range 2 * names {
		lines = append(lines, fmt.Sprintf(`{"n":%d,"by":{"%05d":"line %d"}}`+"\n", i, i%names, i))
		if i < names {
			want = append(want, sgrep.Field{Path: fmt.Sprintf("by.%05d", i), Count: 2, Type: "string", Example: fmt.Sprint("line ", i)})
		}
	}
	got, err := searcherOfAll(t, sgrep.Options{Threads: 3}).ListFields(t.Context(), inThreeInputs(lines)...)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %d fields, from %v on, and the error %v", len(got), got[:min(len(got), 3)], err)
	}
}

func TestPrintPretty(t *testing.T) {
	var out strings.Builder
	log := sgrep.Reader("log", strings.NewReader(`{"level":"warn","msg":"disk full","disk":{"free":0}}`+"\ntext\n"))
	_, err := searcherOfAll(t, sgrep.Options{}).Print(t.Context(), &out, sgrep.Format{Style: sgrep.Pretty, Numbers: true}, log)
	if want := "1:WARN  disk full  disk.free=0\n2:text\n"; err != nil || out.String() != want {
		t.Errorf("got %q and %v, want %q", out.String(), err, want)
	}
}
