package sgrep

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

func TestPartialResultsAddUpToTheCounts(t *testing.T) {
	counts := make(map[int]int)
	for _, line := range writeLogs(t, 300) {
		counts[line.HTTP.Status]++
	}
	var parts []Input
	for shard := range 3 {
		var part strings.Builder
		s := searcherFor(t, "", Options{Shard: 3 - shard, Shards: 3}).Partial(&part)
		groups, err := s.Groups(t.Context(), Grouping{By: []string{"http.status"}}, Path("logs"))
		if err != nil || groups != nil {
			t.Fatalf("a shard returns %v, %v", groups, err)
		}
		parts = append(parts, Reader(fmt.Sprint("part ", shard), strings.NewReader(part.String())))
		parts = append(parts, Reader("again", strings.NewReader(part.String())))
	}

	var rows strings.Builder
	selected, err := Combine(t.Context(), &rows, Format{Style: JSON}, Options{}, parts[0], parts[2], parts[4])
	inputtest.Must(t, err)
	for status, count := range counts {
		if want := fmt.Sprintf("{\"http.status\":%d,\"count\":%d}\n", status, count); !selected || !strings.Contains(rows.String(), want) {
			t.Errorf("%q lacks %q", rows.String(), want)
		}
	}

	rows.Reset()
	_, err = Combine(t.Context(), &rows, Format{}, Options{}, parts[1], parts[5])
	if e, ok := errors.AsType[*InputError](err); !ok || e.Input != "shard 2/3" || rows.Len() > 0 {
		t.Errorf("without a shard: %q, %v", rows.String(), err)
	}
}
