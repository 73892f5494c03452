package search_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/tools/refgrep"
	"github.com/sgrep/sgrep/search"
)

// A patternMaker makes patterns of the shapes that the engines have shortcuts for: runs, lazy
// loops, literals in the middle, look-around and back-references.
type patternMaker struct {
	rng    *rand.Rand
	perl   bool
	groups int
	closed []int
}

func (g *patternMaker) char() string {
	return pick(g.rng, "a", "b", "x", "@", "é", " ", ".", ".", `\w`, `\w`, "[ab]", "[^a]", "[^@]", "[aé]", `\W`)
}

func (g *patternMaker) repeat() string {
	op := pick(g.rng, "*", "*", "+", "+", "?", "{2}", "{3}", "{1,3}", "{0,2}", "{2,}")
	if g.perl {
		op += pick(g.rng, "", "", "", "?", "+")
	}
	return op
}

func (g *patternMaker) sequence(depth int) (text string) {
	for range 1 + g.rng.IntN(3) {
		text += g.item(depth)
	}
	return text
}

func (g *patternMaker) item(depth int) string {
	switch n := g.rng.IntN(20); {
	case n < 5:
		return g.char() + g.repeat()
	case n < 7:
		return pick(g.rng, "ab", "x@", "@", "éa", "ba")
	case n < 9 && len(g.closed) > 0:
		return pick(g.rng, "", g.char()+g.repeat()) + fmt.Sprintf(`\%d`, g.closed[g.rng.IntN(len(g.closed))])
	case n == 9:
		return pick(g.rng, `\b`, `\b`, `\B`, "^", "$")
	case n < 13 && depth > 0 && g.groups < 9:
		g.groups++
		group := g.groups
		text := "(" + g.sequence(depth-1) + pick(g.rng, "", "", "|"+g.char()) + ")"
		g.closed = append(g.closed, group)
		return text + pick(g.rng, "", "", g.repeat())
	case n < 17 && depth > 0 && g.perl:
		return g.perlItem(depth)
	}
	return g.char()
}

func (g *patternMaker) perlItem(depth int) string {
	switch g.rng.IntN(6) {
	case 0:
		return pick(g.rng, "(?<=", "(?<!") + pick(g.rng, g.char(), "ab", "x@", "éa", "a|x@", g.char()+g.char()) + ")"
	case 1:
		return pick(g.rng, "(?=.*", "(?!.*", "(?=[^@]*") + g.sequence(0) + ")"
	case 2:
		return "(?:(?!" + g.sequence(0) + ")" + g.char() + ")" + g.repeat()
	case 3:
		if depth == 2 {
			return g.char() + `\K`
		}
	}
	return pick(g.rng, "(?=", "(?!", "(?>") + g.sequence(depth-1) + ")"
}

// asGrep prints what grep -n and then grep -ob would.
func asGrep(t *testing.T, m *search.Matcher, text string, pieceSize int) (lines, spans string) {
	t.Helper()
	ends := scan(t, m, text, pieceSize, 3)
	offset := 0
	for i, line := range slices.Collect(strings.Lines(text)) {
		if slices.Contains(ends, offset+len(line)-1) {
			lines += fmt.Sprintf("%d:%s", i+1, line)
		}
		for _, span := range collect(t, m.Spans([]byte(line[:len(line)-1]))) {
			spans += fmt.Sprintf("%d:%s\n", offset+int(span.Start), line[span.Start:span.End])
		}
		offset += len(line)
	}
	return lines, spans
}

func TestShortcutsAgreeWithANaiveMatcher(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	compared, total := 0, rounds(12_000)
	for range total {
		g := patternMaker{rng: rng, perl: rng.IntN(4) > 0}
		pattern := g.sequence(2)
		opts := search.Options{Syntax: search.Extended, IgnoreCase: rng.IntN(6) == 0, Bytes: rng.IntN(5) == 0}
		flags := "-aE"
		if g.perl {
			opts.Syntax = search.Perl
			flags = "-aP"
		}
		if opts.IgnoreCase {
			flags += "i"
		}
		var text strings.Builder
		for range 40 {
			text.WriteString(pick(rng, "a", "a", "b", "b", "ab", "x", "@", "x@", " ", "é", "A", "世", "\n", "\n", pick(rng, "a", "è", "\xa9")))
		}
		text.WriteByte('\n')

		reference := func(flag string) (string, error) {
			args := append(strings.Fields(flag), "-e", pattern)
			for _, letter := range flags[1:] {
				args = append(args, "-"+string(letter))
			}
			out, _, err := refgrep.Command{Args: args, UTF8: !opts.Bytes, Stdin: text.String()}.Run()
			return out, err
		}
		wantLines, err := reference("-n")
		wantSpans, spansErr := reference("-o -b")
		if errors.Join(err, spansErr) != nil {
			continue
		}
		compared++
		m := compile(t, opts, pattern)
		if compared%2 == 0 {
			m.UseOutward()
		}
		lines, spans := asGrep(t, m, text.String(), 1+rng.IntN(200))
		if lines != wantLines || spans != wantSpans {
			t.Fatalf("%s %q, bytes %v, on %q:\n got %q %q\nwant %q %q", flags, pattern, opts.Bytes, text.String(), lines, spans, wantLines, wantSpans)
		}
	}
	if compared < total*9/10 {
		t.Errorf("the reference took only %d of %d patterns", compared, total)
	}
}

func TestLongListsAgreeWithTheirAutomaton(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	id := func() string { return "Zq_" + pick(rng, "", "-", "é") + fmt.Sprint(rng.IntN(3000)) }
	for range rounds(150) {
		list := make([]string, 300)
		for i := range list {
			list[i] = id()
		}
		opts := search.Options{Syntax: search.Fixed, Extent: search.Extent(rng.IntN(3)), CRLF: true}
		if opts.Extent == search.WholeLine {
			list[0] = pick(rng, "", "x")
		}
		var text strings.Builder
		for range 400 {
			text.WriteString(pick(rng, id(), list[rng.IntN(len(list))], list[rng.IntN(len(list))], "\n", "\n", "\r\n", " ", "é", "1"))
		}
		text.WriteByte('\n')

		hashed, err := search.Compile(list, opts)
		if err != nil || hashed.Explain().File.Name != "hash table" {
			t.Fatalf("%+v: %v, or no hash table", opts, err)
		}
		opts.Syntax = search.Extended
		wantLines, wantSpans := asGrep(t, compile(t, opts, strings.Join(list, "|")), text.String(), 1<<20)
		if lines, spans := asGrep(t, hashed.NewMatcher(), text.String(), 1+rng.IntN(100)); lines != wantLines || spans != wantSpans || spans == "" {
			t.Fatalf("%+v:\n got %q %q\nwant %q %q", opts, lines, spans, wantLines, wantSpans)
		}
	}
}
