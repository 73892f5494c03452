package stage

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// bySectors works out the lines and the result under FromItsSector, from those of a text without a NUL.
func bySectors(re *regexp.Regexp, text string, opts Options, sector int) (lines []string, want Result) {
	nul := strings.IndexByte(text, 0)
	if nul < 0 {
		return reference(re, text, opts, false)
	}
	before := text[:strings.LastIndexByte(text[:nul-nul%sector], '\n')+1]
	lines, want = reference(re, before, opts, false)
	want.Binary = true
	want.BinaryAt = int64(nul)
	want.Skipped = opts.SkipUnnamed
	if !want.Skipped && slices.ContainsFunc(strings.FieldsFunc(text[len(before):], func(r rune) bool { return r == 0 || r == '\n' }), re.MatchString) {
		want.Selected++
		want.Hidden = true
	}
	return lines, want
}

// ifSent does likewise under IfSent, without context.
func ifSent(re *regexp.Regexp, text string, opts Options, start int) (lines []string, want Result) {
	opts.Binary = BinaryIsText
	early := strings.IndexByte(text[:min(start, len(text))], 0)
	offset, nul := 0, early
	for line := range strings.Lines(text) {
		if re.MatchString(line) && (early >= 0 || strings.Contains(line, "\x00")) {
			want.Hidden = !opts.SkipUnnamed
			if early < 0 {
				nul = offset + strings.IndexByte(line, 0)
			}
			break
		}
		offset += len(line)
	}
	lines, before := reference(re, text[:offset], opts, false)
	want.Selected = before.Selected
	if want.Hidden {
		want.Selected++
	}
	want.Binary = nul >= 0
	want.BinaryAt = int64(max(nul, 0))
	want.Skipped = want.Binary && opts.SkipUnnamed
	return lines, want
}

// Each rule gives one answer for any size of block, any threads, and with windows that are skimmed.
func TestRulesForNULsDoNotDependOnTheReading(t *testing.T) {
	rng := rand.New(rand.NewPCG(28, 28))
	re, path := regexp.MustCompile("hit"), filepath.Join(t.TempDir(), "text")
	for range trials(t, 600) {
		var text []byte
		for range 1 + rng.IntN(400) {
			text = append(text, strings.Repeat("x", rng.IntN(12))...)
			if rng.IntN(30) == 0 {
				text = append(text, "hit"...)
			}
			text = append(text, '\n')
		}
		for range rng.IntN(4) {
			text = slices.Insert(text, rng.IntN(len(text)), []byte([]string{"\x00", "\x00hit"}[rng.IntN(2)])...)
		}
		opts := Options{NULs: FromItsSector + NULRule(rng.IntN(2)), SkipUnnamed: rng.IntN(2) == 0, Numbers: true, Threads: 1 + rng.IntN(3)}
		model := ifSent
		if opts.NULs == FromItsSector {
			model = bySectors
			opts.Before = int64(rng.IntN(2))
			opts.After = int64(rng.IntN(2))
		}
		s := newSearcher(t, re.String(), opts)
		sector := 8 << rng.IntN(5)
		s.sizes = sizes{block: sector << rng.IntN(3), sniff: sector, held: 1 << 10, hits: 1 + rng.IntN(20), window: 100 * rng.IntN(3)}
		wantLines, want := model(re, string(text), opts, sector)

		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Fatal(err)
		}
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		all := new(collector)
		got, err := s.Search(t.Context(), file, Sink{Line: all.Line, Branch: func(wait func() error) Branch { return &collector{parent: all, wait: wait} }})
		file.Close()
		got.Bytes = 0
		got.Lines = 0
		if err != nil || got != want || !slices.Equal(all.lines, wantLines) {
			t.Fatalf("%+v, %+v in %q\n got %q, %+v, %v\nwant %q, %+v", opts, s.sizes, text, all.lines, got, err, wantLines, want)
		}
	}
}
