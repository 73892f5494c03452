package stage

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/ranges"
)

// An entry is what a generated line says.
type entry struct {
	offset int
	time   time.Time
	fields map[string]string // nil for a line that has none
	text   string
}

// newEntries makes a log in JSON, in logfmt or under W3C headers that change, with stack traces.
func newEntries(rng *rand.Rand) (entries []entry, text string) {
	var (
		now     = noon
		format  = rng.IntN(3)
		columns = []string{"level", "user", "date", "time"}
	)
	add := func(e entry) {
		e.offset = len(text)
		e.time = now
		entries = append(entries, e)
		text += e.text + "\n"
	}
	for i := range 1 + rng.IntN(150) {
		if format == 2 && (i == 0 || rng.IntN(20) == 0) {
			rng.Shuffle(len(columns), func(a, b int) { columns[a], columns[b] = columns[b], columns[a] })
			add(entry{text: "#Fields: " + strings.Join(columns, " ")})
		}
		now = now.Add(time.Duration(1+rng.IntN(9)) * time.Second)
		f := map[string]string{"level": []string{"info", "error", "errors"}[rng.IntN(3)], "user": []string{"ann", "bob", "error"}[rng.IntN(3)]}
		switch format {
		case 0:
			level := strings.Replace(f["level"], "e", []string{"e", "e", `\u0065`}[rng.IntN(3)], 1)
			add(entry{fields: f, text: fmt.Sprintf(`{"time":%q,"level":"%s","user":%q}`, now.Format(stampLayout), level, f["user"])})
		case 1:
			add(entry{fields: f, text: fmt.Sprintf("time=%s level=%s user=%q", now.Format(stampLayout), f["level"], f["user"])})
		default:
			values := map[string]string{"level": f["level"], "user": f["user"], "date": now.Format(time.DateOnly), "time": now.Format(time.TimeOnly)}
			add(entry{fields: f, text: strings.Join([]string{values[columns[0]], values[columns[1]], values[columns[2]], values[columns[3]]}, " ")})
		}
		if format != 2 && rng.IntN(4) == 0 {
			add(entry{text: "\tat error of bob"})
		}
	}
	if format == 2 {
		entries[0].time = time.Time{}
	}
	return entries, text
}

// A fieldCollector notes the number and the fields of each line, also as a branch.
type fieldCollector struct {
	lines  []string
	parent *fieldCollector
}

func (c *fieldCollector) Line(line *delivery.Line) error {
	values, err := line.Fields()
	if err == nil {
		c.lines = append(c.lines, fmt.Sprintf("%d %s %s", line.Number, values[0].AppendText(nil), values[1].AppendText(nil)))
	}
	return err
}

func (c *fieldCollector) Merge() error {
	c.parent.lines = append(c.parent.lines, c.lines...)
	c.lines = nil
	return nil
}

// The strategies are whole blocks and split lines, a prefilter and none, one thread and several, a file and a
// stream, and all of a file and some ranges of it. A pattern that matches "?" brings the prefilter in.
func TestEachStrategySelectsTheSameEntries(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for range trials(t, 1200) {
		entries, text := newEntries(rng)
		pattern := []string{"", `\?|ann`, "ann", `\?|bob`}[rng.IntN(4)]
		query := &Query{Where: []string{"level=error"}[:rng.IntN(2)], Zone: time.UTC, Records: text[0] != '#' && rng.IntN(2) == 0}
		if rng.IntN(3) == 0 {
			query.And = compile(t, "bob")
		}
		if rng.IntN(2) == 0 {
			query.Since = entries[rng.IntN(len(entries))].time
		}
		opts := Options{Query: query, Numbers: true, Fields: []string{"user", "level"}, Invert: rng.IntN(5) == 0, Threads: 1 + rng.IntN(3)}
		s := newSearcher(t, pattern, opts)
		block := 1 + rng.IntN(1<<rng.IntN(12))
		s.sizes = sizes{block: block, held: block + rng.IntN(40), hits: 1 + rng.IntN(20)}

		var (
			units  [][]entry
			parts  ranges.Parts
			want   []string
			number int
		)
		for _, e := range entries {
			if !query.Records || e.fields != nil {
				units = append(units, nil)
			}
			units[len(units)-1] = append(units[len(units)-1], e)
		}
		inParts, wanted, main := rng.IntN(3) == 0, true, regexp.MustCompile(pattern)
		for i, unit := range units {
			if inParts && (i == 0 || i > 40 && rng.IntN(10) == 0) { // the lines that teach the format stay together
				wanted = i == 0 || !wanted
				if wanted {
					parts = append(parts, ranges.Range{From: int64(unit[0].offset)})
				} else {
					parts[len(parts)-1].To = int64(unit[0].offset)
				}
			}
			has := func(test func(entry) bool) bool { return slices.ContainsFunc(unit, test) }
			selected := wanted && has(func(e entry) bool { return main.MatchString(e.text) }) != opts.Invert &&
				(query.And == nil || has(func(e entry) bool { return strings.Contains(e.text, "bob") })) &&
				(len(query.Where) == 0 || has(func(e entry) bool { return e.fields["level"] == "error" })) &&
				!unit[0].time.Before(query.Since)
			for _, e := range unit {
				number++
				if selected && e.text[0] != '#' {
					want = append(want, fmt.Sprintf("%d %s %s", number, e.fields["user"], e.fields["level"]))
				}
			}
		}

		in := Input{Reader: strings.NewReader(text)}
		if inParts {
			in.Ranges = parts
		} else if rng.IntN(3) == 0 {
			in.Reader = fitfulReader{in.Reader, rng}
			in.Overlap = alwaysOverlap{}
		}
		got := new(fieldCollector)
		_, err := s.SearchInput(t.Context(), in, Sink{Line: got.Line, Branch: func(func() error) Branch { return &fieldCollector{parent: got} }})
		if err != nil || !slices.Equal(got.lines, want) {
			t.Fatalf("%q, %+v, %+v, %+v, %v, in %T\n%s\n got %q, %v\nwant %q", pattern, opts, query, s.sizes, parts, in.Reader, text, got.lines, err, want)
		}
	}
}
