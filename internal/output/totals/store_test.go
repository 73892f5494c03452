package totals

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// The store is read after every few entries, as for a live input, and the step is picked at the end. Labels and
// values have the bytes that mean something in a key.
func TestGroupsSurviveRedrawing(t *testing.T) {
	terms, err := calc.Parse("count,distinct(v)")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	report := Groups{By: []string{"k"}, Terms: terms, Histogram: true, Zone: time.UTC}
	report.Screen = &table.Screen{Size: func() (int, int) { return 80, 24 }}
	report.Each = func(row []table.Cell) {
		got = append(got, fmt.Sprintf("%d %q %s %s", row[0].Time.Unix(), row[1].Text, row[2].Text, row[3].Text))
	}
	opts := &output.Options{Format: output.Format{Terminator: '\n'}}
	c := report.Start(opts, nil).(*collector)
	defer c.Close()
	s := newSink(new(output.Writer), opts, c.shape, c.store)
	k := s.own.keyer.(*entryKeyer)

	type naiveKey struct {
		step  int64
		label string
	}
	naive, rng := map[naiveKey][]string{}, rand.New(rand.NewPCG(1, 2))
	word := func() (text string) {
		for range rng.IntN(4) {
			text += []string{"\x00", "\xff", "\x01", "shared start"}[rng.IntN(4)]
		}
		return text
	}
	for i := range 3000 {
		label, value, second := word(), word(), rng.Int64N(300)-120
		key := naiveKey{step: (second+120)/60*60 - 120, label: label}
		naive[key] = append(naive[key], value)
		values := []fields.Value{fields.Plain(fields.String, []byte(label)), fields.Plain(fields.String, []byte(value))}
		k.addEntry(&calc.Entry{Values: values, Time: time.Unix(second, 0), Timed: true})
		if i%50 == 49 {
			err = cmp.Or(err, s.release(), c.store.read(func(spool.Records) error { return nil }))
		}
	}
	if runs := c.store.runs.Len(); runs > 20 {
		t.Errorf("%d runs have piled up", runs)
	}
	if err := cmp.Or(err, c.Finish(output.Tally{})); err != nil {
		t.Fatal(err)
	}

	var want []string
	for _, key := range slices.SortedFunc(maps.Keys(naive), func(a, b naiveKey) int {
		return cmp.Or(cmp.Compare(a.step, b.step), len(naive[b])-len(naive[a]), cmp.Compare(a.label, b.label))
	}) {
		distinct := slices.Compact(slices.Sorted(slices.Values(naive[key])))
		want = append(want, fmt.Sprintf("%d %q %d %d", key.step, key.label, len(naive[key]), len(distinct)))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %d rows, want %d:\n%.500s\n%.500s", len(got), len(want), fmt.Sprint(got), fmt.Sprint(want))
	}
}
