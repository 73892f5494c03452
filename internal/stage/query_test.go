package stage

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/search"
)

const stampLayout = "2006-01-02T15:04:05Z"

var noon = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)

func compile(t *testing.T, patterns ...string) (compiled []*search.Pattern) {
	t.Helper()
	for _, pattern := range patterns {
		p, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Extended})
		if err != nil {
			t.Fatal(err)
		}
		compiled = append(compiled, p)
	}
	return compiled
}

// A trial is a random query on a random log.
type trial struct {
	text, pattern, start string
	and, not             []string
	opts                 Options
	query                Query
	sizes                sizes
}

func (c *trial) String() string {
	return fmt.Sprintf("%q and %q not %q, start %q, %+v, %+v, %+v, in %q", c.pattern, c.and, c.not, c.start, c.opts, c.query, c.sizes, c.text)
}

// newTrial makes a log in which no line is more than disorder older than one above it.
func newTrial(rng *rand.Rand, disorder time.Duration) *trial {
	oneOf := func(values ...int64) int64 { return values[rng.IntN(len(values))] }
	pattern := func() string { return []string{"ab", "abb", "a|bb", "^b+", "a.*c$", "[bc]{3}", "cc", ""}[rng.IntN(8)] }
	var text strings.Builder
	now, share := noon, 1+rng.IntN(4)
	for i := range 1 + rng.IntN(200) {
		if rng.IntN(share) == 0 || i == 3 {
			now = now.Add(time.Duration(rng.IntN(30)) * time.Second)
			text.WriteString(now.Add(-time.Duration(rng.Int64N(int64(disorder/time.Second))) * time.Second).Format(stampLayout + " "))
		}
		for range rng.IntN(1 << rng.IntN(6)) {
			text.WriteByte("abcxxx"[rng.IntN(6)])
		}
		text.WriteByte('\n')
	}
	text.WriteString(now.Format(stampLayout) + []string{" ab\n", " ab", "\nab"}[rng.IntN(3)])

	block := 1 + rng.IntN(1<<rng.IntN(11))
	c := &trial{
		text: text.String(), pattern: pattern(),
		opts: Options{
			Invert: rng.IntN(4) == 0, MaxCount: oneOf(0, 0, 0, 1, 3, 20), Numbers: true, Passthru: rng.IntN(20) == 0,
			Before: oneOf(0, 0, 1, 2, 30), After: oneOf(0, 0, 1, 2, 30), Threads: 1 + rng.IntN(3),
		},
		query: Query{Records: rng.IntN(2) == 0},
		sizes: sizes{block: block, held: block + rng.IntN(40), hits: 1 + rng.IntN(20)},
	}
	for range oneOf(0, 0, 1, 2) {
		c.and = append(c.and, pattern())
	}
	for range oneOf(0, 0, 1, 2) {
		c.not = append(c.not, pattern()+"b")
	}
	if c.query.Records && rng.IntN(2) == 0 {
		c.start = []string{"^2", "x$", "^a", "cab"}[rng.IntN(4)]
	}
	for _, bound := range []*time.Time{&c.query.Since, &c.query.Until} {
		if rng.IntN(2) == 0 {
			*bound = noon.Add(time.Duration(rng.Int64N(int64(now.Sub(noon)/time.Second)+9)) * time.Second)
		}
	}
	return c
}

func (c *trial) searcher(t *testing.T) *Searcher {
	c.query.And = compile(t, c.and...)
	c.query.Not = compile(t, c.not...)
	c.opts.Query = &c.query
	if c.start != "" {
		c.query.RecordStart = compile(t, c.start)[0]
	}
	s := newSearcher(t, c.pattern, c.opts)
	s.sizes = c.sizes
	return s
}

// answer is the plainest way to answer the query, with all of the text at hand.
func (c *trial) answer() (out []string, result Result) {
	type unit struct {
		first, offset int
		lines         []string
		time          time.Time
	}
	var (
		units   []unit
		last    time.Time
		offset  int
		startRE = regexp.MustCompile(c.start)
	)
	for i, line := range slices.Collect(strings.Lines(c.text)) {
		text := strings.TrimSuffix(line, "\n")
		own, err := time.Parse(stampLayout, text[:min(len(text), len(stampLayout))])
		if err == nil {
			last = own
		}
		if i == 0 || !c.query.Records || c.start == "" && err == nil || c.start != "" && startRE.MatchString(text) {
			units = append(units, unit{first: i + 1, offset: offset, time: last})
		}
		units[len(units)-1].lines = append(units[len(units)-1].lines, text)
		offset += len(line)
	}

	compiled := make(map[string]*regexp.Regexp)
	for _, pattern := range slices.Concat(c.and, c.not, []string{c.pattern}) {
		compiled[pattern] = regexp.MustCompile(pattern)
		compiled[pattern].Longest()
	}
	selected, shown := make([]bool, len(units)), make([]bool, len(units))
	for i, u := range units {
		has := func(pattern string) bool { return slices.ContainsFunc(u.lines, compiled[pattern].MatchString) }
		lacks := func(pattern string) bool { return !has(pattern) }
		q := &c.query
		outside := (!q.Since.IsZero() || !q.Until.IsZero()) && (u.time.IsZero() || u.time.Before(q.Since) || !q.Until.IsZero() && !u.time.Before(q.Until))
		if outside || has(c.pattern) == c.opts.Invert || slices.ContainsFunc(c.and, lacks) || slices.ContainsFunc(c.not, has) || result.End > 0 {
			continue
		}
		result.Selected++
		if result.Selected == c.opts.MaxCount {
			result.End = int64(len(c.text))
			if i+1 < len(units) {
				result.End = int64(units[i+1].offset)
			}
		}
		selected[i] = true
		for j := max(i-int(c.opts.Before), 0); j <= min(i+int(c.opts.After), len(units)-1); j++ {
			shown[j] = true
		}
	}
	for i, u := range units {
		for n, line := range u.lines {
			if shown[i] || c.opts.Passthru {
				spans := slices.DeleteFunc(compiled[c.pattern].FindAllStringIndex(line, -1), func(span []int) bool { return span[0] == span[1] })
				out = append(out, describe(int64(u.first+n), int64(u.offset), selected[i], line, spans))
			}
			u.offset += len(line) + 1
		}
	}
	return out, result
}

func (c *trial) check(t *testing.T, s *Searcher, open func() io.Reader) {
	t.Helper()
	want, wantResult := c.answer()
	got, result, err := collect(t, s, open())
	if err != nil || result != wantResult || !slices.Equal(got, want) {
		t.Fatalf("%v, from %T:\n got %+v, %v, %q\nwant %+v, %q", c, open(), result, err, got, wantResult, want)
	}
	result, err = s.Search(t.Context(), open(), Sink{})
	if err != nil || selection(result) != wantResult || result.Unsorted {
		t.Fatalf("%v, from %T: counted %+v, %v, want %+v", c, open(), result, err, wantResult)
	}
}

func trials(t *testing.T, n int) int {
	t.Parallel()
	if testing.Short() {
		return n / 10
	}
	return n
}

func TestQueriesAreExactInAnyOrderAndAtAnyChunkEdge(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range trials(t, 1000) {
		c := newTrial(rng, time.Hour)
		s := c.searcher(t)
		c.check(t, s, func() io.Reader { return strings.NewReader(c.text) })
		c.check(t, s, func() io.Reader { return fitfulReader{strings.NewReader(c.text), rng} })

		_, want := c.answer()
		c.opts.Any = true
		if result, err := c.searcher(t).Search(t.Context(), strings.NewReader(c.text), Sink{}); err != nil || result.Selected != min(want.Selected, 1) {
			t.Fatalf("%v: %+v, %v", c, result, err)
		}
	}
}

func TestBisectingMissesNothingWithinTheSlack(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range trials(t, 1500) {
		c := newTrial(rng, ranges.MaxDisorder)
		c.query.Sorted = true
		c.query.Zone = time.UTC
		c.check(t, c.searcher(t), func() io.Reader { return strings.NewReader(c.text) })
	}
}

func TestPartsThatMeetMakeTheWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range trials(t, 1500) {
		c := newTrial(rng, ranges.MaxDisorder)
		c.opts.Before = 0
		c.opts.After = 0
		c.opts.MaxCount = 0
		c.opts.Binary = Binary(rng.IntN(3))
		c.query.Sorted = rng.IntN(3) == 0
		c.query.Zone = time.UTC
		c.sizes.sniff = rng.IntN(c.sizes.block)
		want, _ := c.answer()
		s := c.searcher(t)
		if at := rng.IntN(4 * len(c.text)); at < len(c.text) && c.text[at] == 'x' {
			c.text = c.text[:at] + "\x00" + c.text[at+1:]
			c.opts.Numbers = rng.IntN(2) == 0
			s = c.searcher(t)
			want, _, _ = collect(t, s, strings.NewReader(c.text))
		}

		var got []string
		for from := int64(0); from < int64(len(c.text)); {
			to := from + 1 + rng.Int64N(int64(len(c.text))/2+1)
			lines, _, err := collectInput(t, s, Input{Reader: strings.NewReader(c.text), From: from, To: to})
			if _, stamps := errors.AsType[*logs.TimeError](err); err != nil && !stamps {
				t.Fatal(err)
			}
			got = append(got, lines...)
			from = to
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%v:\n got %q\nwant %q", c, got, want)
		}
	}
}

// A meteredFile counts the bytes that are read of it.
type meteredFile struct {
	*bytes.Reader
	read atomic.Int64
}

func (f *meteredFile) Read(p []byte) (int, error) {
	f.read.Add(int64(len(p)))
	return f.Reader.Read(p)
}

func (f *meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	f.read.Add(int64(len(p)))
	return f.Reader.ReadAt(p, offset)
}

func TestSortedReadsLittleAndNoticesDisorder(t *testing.T) {
	var log []byte
	for i := range 200_000 {
		log = append(noon.Add(time.Duration(i)*time.Second).AppendFormat(log, stampLayout), strings.Repeat(" and so on", 10)+"\n"...)
	}
	since := noon.Add(30 * time.Hour)
	s := newSearcher(t, "so", Options{Query: &Query{Since: since, Until: since.Add(10 * time.Minute), Sorted: true}})

	file := &meteredFile{Reader: bytes.NewReader(log)}
	if result, err := s.Search(t.Context(), file, Sink{}); result.Selected != 600 || result.Unsorted || err != nil || file.read.Load() > int64(len(log)/10) {
		t.Errorf("%+v, %v, having read %d of %d bytes", result, err, file.read.Load(), len(log))
	}
	if result, err := s.Search(t.Context(), bytes.NewReader(slices.Concat(log, log)), Sink{}); result.Selected != 1200 || !result.Unsorted || err != nil {
		t.Errorf("two logs end to end: %+v, %v", result, err)
	}
}

// A lineByLine reader gives one line for each read, and notes each read in a log.
type lineByLine struct {
	lines []string
	log   *[]string
}

func (r *lineByLine) Read(p []byte) (int, error) {
	*r.log = append(*r.log, "read")
	if len(r.lines) == 0 {
		return 0, io.EOF
	}
	n := copy(p, r.lines[0]+"\n")
	r.lines = r.lines[1:]
	return n, nil
}

func TestSelectedRecordGoesOutAsItComes(t *testing.T) {
	var log []string
	s := newSearcher(t, "b", Options{Query: &Query{Records: true, RecordStart: compile(t, "^>")[0]}})
	_, err := s.Search(t.Context(), &lineByLine{[]string{">a", "b", "c", ">d"}, &log}, Sink{Line: func(line *delivery.Line) error {
		log = append(log, fmt.Sprint(string(line.From(0)), " ", line.Continues))
		return nil
	}})
	if want := []string{"read", "read", ">a false", "b true", "read", "c true", "read", "read"}; err != nil || !slices.Equal(log, want) {
		t.Errorf("%q, %v, want %q", log, err, want)
	}
}

func TestMarksGiveWayToThePatternItself(t *testing.T) {
	var got []string
	s := newSearcher(t, "cd", Options{Query: &Query{And: compile(t, "bcde", "a|ef|h")}})
	_, err := s.Search(t.Context(), strings.NewReader("abcdefgh"), Sink{Line: func(line *delivery.Line) error {
		for span, own := range line.Marks() {
			got = append(got, fmt.Sprint(string(line.From(0)[span.Start:span.End]), " ", own))
		}
		return nil
	}})
	if want := []string{"a false", "b false", "cd true", "ef false", "h false"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("%q, %v, want %q", got, err, want)
	}
}

func TestQueryNamesTheLinesThatItGivesUpOn(t *testing.T) {
	text := strings.Repeat(">no\n", 1000) + ">hit\n" + strings.Repeat("ab", 100_000) + " hit\n>hit\n"
	for records, selected := range map[bool]int64{false: 2, true: 1} {
		var given []int64
		query := &Query{Not: compile(t, `^(a|b)*\1c?x?`), Records: records, RecordStart: compile(t, "^>")[0]}
		input := Input{Reader: strings.NewReader(text), From: 2000}
		result, err := newSearcher(t, "hit", Options{Query: query, Binary: BinaryIsText}).SearchInput(t.Context(), input, Sink{GaveUp: func(line int64, _ *search.LimitError) error {
			given = append(given, line)
			return nil
		}})
		if result.Selected != selected || err != nil || !slices.Equal(given, []int64{1002}) {
			t.Errorf("records %v: %+v, %v, gave up on %v", records, result, err, given)
		}
	}
}

func TestLinesBeforeOneThatIsGivenUpOnComeFirst(t *testing.T) {
	s := newSearcher(t, "hit", Options{Query: &Query{Not: compile(t, `^(a|b)*\1c?x?`)}})
	s.sizes.block = 1 << 20
	lines, _, err := collect(t, s, strings.NewReader("hit\n"+strings.Repeat("ab", 100_000)+" hit\nhit\n"))
	if _, gaveUp := errors.AsType[*search.LimitError](err); len(lines) != 1 || !gaveUp || !strings.HasPrefix(err.Error(), "line 2:") {
		t.Errorf("%q, %v", lines, err)
	}
}

func TestRecordThatIsTooLongIsNamedByItsStart(t *testing.T) {
	s := newSearcher(t, "absent", Options{MaxLineSize: 100, Query: &Query{Records: true, RecordStart: compile(t, "^>")[0]}})
	for _, pipe := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader} {
		_, _, err := collect(t, s, pipe(strings.NewReader(">a\nb\n>c\n"+strings.Repeat("d\n", 100))))
		if !errors.Is(err, ErrLineTooLong) || !strings.Contains(err.Error(), "from line 3 on") {
			t.Error(err)
		}
	}
}

func TestInvalidQueryIsAnError(t *testing.T) {
	nul, err := search.Compile([]string{"a"}, search.Options{NullData: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, query := range []*Query{{And: []*search.Pattern{nil}}, {Not: []*search.Pattern{nul}}, {Records: true, RecordStart: nul}, {Records: true, Layout: "%Q"}} {
		if _, err := newSearcher(t, "a", Options{Query: query}).Search(t.Context(), strings.NewReader("a"), Sink{}); err == nil {
			t.Errorf("%+v passes", query)
		}
	}
}
