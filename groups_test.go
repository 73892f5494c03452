package sgrep

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestGroupsHaveTheirStepsValuesAndNumbers(t *testing.T) {
	const log = `{"time":"2026-03-01T14:00:00Z","user":"ann"}
{"time":"2026-03-01T14:01:00.5Z","user":"a\tb"}
{"time":"2026-03-01T14:01:30Z","user":"ann","n":1}
{"time":"2026-03-01T14:02:00Z","n":0.5}
{"time":"2026-03-01T14:03:00Z","user":"eve"}
`
	s := searcherFor(t, "", Options{})
	g := Grouping{By: []string{"user"}, Calc: "min(@time),sum(n)", Step: time.Minute, Zone: time.UTC, Top: 2, NewSince: time.Date(2026, 3, 1, 14, 1, 0, 0, time.UTC)}
	groups, err := s.Groups(t.Context(), g, Reader("log", strings.NewReader(log)))
	var got string
	for _, group := range groups {
		got += fmt.Sprintf("%s %q %v\n", group.Start.Format(time.TimeOnly), group.Values, group.Numbers)
	}
	if want := `14:01:00 ["a\tb"] [3544747321/2 <nil>]` + "\n" + `14:02:00 [""] [1772373720/1 1/2]` + "\n"; got != want || err != nil {
		t.Errorf("got %s%v, want %s", got, err, want)
	}
	for _, bad := range []Grouping{{Calc: "median(n)"}, {Calc: "count(n~[)"}, {By: []string{""}}, {Step: time.Millisecond}} {
		if _, err := s.Groups(t.Context(), bad); err == nil {
			t.Errorf("%+v is accepted", bad)
		}
	}
}
