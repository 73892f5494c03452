package search_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

var ripgrepPatterns = flag.Int("ripgrep-patterns", 40, "how many random patterns each test compares with ripgrep")

func needRipgrep15(t *testing.T) {
	t.Helper()
	version, _ := exec.CommandContext(t.Context(), "rg", "--version").Output()
	switch {
	case bytes.HasPrefix(version, []byte("ripgrep 15.")) && !bytes.Contains(version, []byte("sgrep")):
	case os.Getenv("CI") == "true":
		t.Fatal("needs ripgrep 15")
	default:
		t.Skip("needs ripgrep 15")
	}
}

// A ripgrepCase is a search that both ripgrep and this package are given.
type ripgrepCase struct {
	patterns []string
	opts     search.Options
	text     string
}

func (c ripgrepCase) args() (args []string) {
	o := c.opts
	for flag, given := range map[string]bool{
		"-F": o.Syntax == search.RustFixed, "-P": o.Syntax == search.PCRE2, "-i": o.IgnoreCase, "-S": o.SmartCase,
		"-w": o.Extent == search.WholeWord, "-x": o.Extent == search.WholeLine, "-U": o.Multiline,
		"--multiline-dotall": o.DotAll, "--no-unicode": o.Bytes, "--crlf": o.CRLF,
	} {
		if given {
			args = append(args, flag)
		}
	}
	slices.Sort(args)
	for _, pattern := range c.patterns {
		args = append(args, "--regexp="+pattern)
	}
	return args
}

// byRipgrep returns a row for each selected line and each match, or the message for a refused pattern.
// Across lines there are rows only for the matches that are not empty.
func (c ripgrepCase) byRipgrep(t *testing.T) (rows []string, refusal string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "rg", append(c.args(), "--no-config", "--text", "--json", "--replace=${1}|${2}", "-")...)
	cmd.Stdin = strings.NewReader(c.text)
	output, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok && failed.ExitCode() != 1 {
		return nil, string(failed.Stderr)
	}
	for line := range bytes.Lines(output) {
		var message struct {
			Type string
			Data struct {
				Offset     int `json:"absolute_offset"`
				Submatches []struct {
					Start, End  int
					Replacement struct {
						Text  string
						Bytes []byte
					}
				}
			}
		}
		if err := json.Unmarshal(line, &message); err != nil {
			t.Fatal(err)
		}
		offset := message.Data.Offset
		if message.Type == "match" && !c.opts.Multiline {
			rows = append(rows, fmt.Sprint("line at ", offset))
		}
		for _, m := range message.Data.Submatches {
			if m.Start < m.End || !c.opts.Multiline {
				rows = append(rows, fmt.Sprintf("%d-%d %q", offset+m.Start, offset+m.End, m.Replacement.Text+string(m.Replacement.Bytes)))
			}
		}
	}
	return rows, ""
}

// rowOf describes a match by its spans, whose offsets count from the given one.
func (c ripgrepCase) rowOf(t *testing.T, offset int, groups func(search.Span) ([]search.Span, error), match search.Span) string {
	t.Helper()
	spans, err := groups(match)
	if err != nil {
		t.Fatalf("%q: %v", c.args(), err)
	}
	text := c.text[offset:]
	spans = append(spans, search.Span{}, search.Span{})
	replacement := text[spans[1].Start:spans[1].End] + "|" + text[spans[2].Start:spans[2].End]
	return fmt.Sprintf("%d-%d %q", offset+int(match.Start), offset+int(match.End), replacement)
}

func (c ripgrepCase) rows(t *testing.T, compiled *search.Pattern, pieceSize int) (rows []string) {
	t.Helper()
	if m := compiled.NewTextMatcher(); m != nil {
		m.Reset(strings.NewReader(c.text), 0)
		m.Feed([]byte(c.text), 0, true)
		for match, found, _ := m.Next(); found; match, found, _ = m.Next() {
			if match.Start < match.End {
				rows = append(rows, c.rowOf(t, 0, m.Groups, match))
			}
		}
		return rows
	}
	m := compiled.NewMatcher()
	for _, end := range scan(t, m, c.text, pieceSize, 100) {
		start := strings.LastIndexByte(c.text[:end], '\n') + 1
		if !meets(c.text[start:end], compiled.Query()) {
			t.Errorf("%q: the line %q does not meet %v", c.args(), c.text[start:end], compiled.Query())
		}
		if !c.opts.Multiline {
			rows = append(rows, fmt.Sprint("line at ", start))
		}
		for _, match := range collect(t, m.Spans([]byte(c.text[start:end]))) {
			if match.Start < match.End || !c.opts.Multiline {
				rows = append(rows, c.rowOf(t, start, m.Groups, match))
			}
		}
	}
	return rows
}

func (c ripgrepCase) check(t *testing.T) {
	t.Helper()
	want, refusal := c.byRipgrep(t)
	c.opts.EmptyMatches = true
	compiled, err := search.Compile(c.patterns, c.opts)
	if err != nil || refusal != "" {
		fault, ok := errors.AsType[*search.SyntaxError](err)
		if !ok || refusal == "" || c.opts.Syntax != search.PCRE2 && !strings.Contains(refusal, fault.Cause) {
			t.Errorf("%q: the error is %v, and ripgrep's %q", c.args(), err, refusal)
		}
		return
	}
	for _, pieceSize := range []int{3, len(c.text)} {
		if got := c.rows(t, compiled, pieceSize); !slices.Equal(got, want) {
			t.Errorf("%q in %q:\n got %s\nwant %s", c.args(), c.text, got, want)
			return
		}
	}
}

func randomRustClass(rng *rand.Rand, depth int) string {
	text := "[" + pick(rng, "", "", "^")
	for i := range 1 + rng.IntN(3) {
		if i > 0 {
			text += pick(rng, "", "", "", "&&", "--", "~~")
		}
		if depth > 0 && rng.IntN(5) == 0 {
			text += randomRustClass(rng, depth-1)
		} else {
			text += pick(rng, "a", "b", "K", "a-z", "é", `\w`, `\S`, `\d`, `\pL`, `\P{Ll}`, "[:upper:]", "[:^alpha:]", `\x00-\x7F`, `\-`, `\n`, " ")
		}
	}
	return text + "]"
}

func randomRust(rng *rand.Rand, depth int) (text string) {
	for range 1 + rng.IntN(3) {
		switch n := rng.IntN(20); {
		case n < 3:
			text += pick(rng, `\b`, `\B`, `\<`, `\>`, `\b{start-half}`, `\b{end-half}`, "^", "$", "(?i)", "(?U)", "(?x)", "(?s)", `(?-u:\b)`)
			continue
		case n < 7 && depth > 0:
			text += pick(rng, "(", "(", "(?:", "(?i:", "(?-i:", "(?-u:") + randomRust(rng, depth-1) + pick(rng, "", "|"+randomRust(rng, depth-1)) + ")"
		case n < 9:
			text += randomRustClass(rng, 1)
		case n < 13:
			text += pick(rng, ".", ".", `\w`, `\W`, `\s`, `\S`, `\d`, `\p{Greek}`, `\p{Lu}`, `(?-u:\xFF)`, `(?-u:.)`, `\u{e9}`, `\n`, `\r?`)
		default:
			text += pick(rng, "a", "a", "b", "ab", "k", "s", "A", "é", "σ", " ", "-")
		}
		if rng.IntN(3) == 0 {
			text += pick(rng, "*", "+", "?", "{2}", "{1,2}", "{2,}", "{0}") + pick(rng, "", "", "?")
		}
	}
	return text
}

func randomRipgrepCase(rng *rand.Rand) (c ripgrepCase) {
	c.opts = search.Options{Syntax: search.Rust, Bytes: rng.IntN(12) == 0, CRLF: rng.IntN(4) == 0, Multiline: rng.IntN(4) == 0}
	c.opts.IgnoreCase = rng.IntN(5) == 0
	c.opts.SmartCase = !c.opts.IgnoreCase && rng.IntN(5) == 0
	c.opts.DotAll = c.opts.Multiline && rng.IntN(3) == 0
	if n := rng.IntN(10); n <= int(search.WholeLine) {
		c.opts.Extent = search.Extent(n)
	}
	for range rng.IntN(60) {
		c.text += pick(rng, "a", "a", "a", "b", "ab", "A", "k", "\u212a", "ſ", "é", "É", "e\u0301", "ς", "٣", "1", " ", " ", "-", "\xff", "\n", "\n", "\r\n", "\r")
	}
	c.text += "\n"
	return c
}

func TestRustSyntaxAgreesWithRipgrep(t *testing.T) {
	needRipgrep15(t)
	for n := range rounds(*ripgrepPatterns) {
		rng := rand.New(rand.NewPCG(28, uint64(n)))
		c := randomRipgrepCase(rng)
		for range 1 + rng.IntN(5)/4 {
			c.patterns = append(c.patterns, randomRust(rng, 2))
		}
		c.check(t)
	}
}

// The first string that occurs at a place is the match, also in a list that is long enough for a hash table.
func TestListsOfStringsAgreeWithRipgrep(t *testing.T) {
	needRipgrep15(t)
	for n := range rounds(*ripgrepPatterns / 3) {
		rng := rand.New(rand.NewPCG(29, uint64(n)))
		c := randomRipgrepCase(rng)
		c.opts.Syntax = search.Rust + search.Syntax(rng.IntN(2))
		start, count := "", 1+rng.IntN(6)
		if n%4 == 0 {
			start, count = "Zq#", 300
			c.text = strings.ReplaceAll(c.text, " ", " "+start)
		}
		for range count {
			c.patterns = append(c.patterns, start+pick(rng, "a", "b", "k", "é", "A")+pick(rng, "", "a", "b", " ", "-")+pick(rng, "", "", "a", "s"))
		}
		c.check(t)
	}
}

func TestRecentPerlAgreesWithRipgrep(t *testing.T) {
	needRipgrep15(t)
	for n := range rounds(*ripgrepPatterns / 3) {
		rng := rand.New(rand.NewPCG(30, uint64(n)))
		c := randomRipgrepCase(rng)
		c.opts.Syntax = search.PCRE2
		c.text = strings.ReplaceAll(c.text, "\xff", "") // around which PCRE2 has rules of its own
		pattern := pick(rng, "", "", "^", `\b`, "(?<=a{1,3})", "(?<!(a|ab) ?)", `(?<=\w {0,2})`, `(?<=k|-b?)`)
		pattern += pick(rng, "a", `(\w+)`, `\p{Lu}`, "[[:lower:]]", "(.)", "a{,2}b", "b{ 1, 2 }", `\d`, "k|s", "É")
		c.patterns = []string{pattern + pick(rng, "", "", "$", `\b`, "(?= )", `\s.`)}
		c.check(t)
	}
}

// ripgrep puts a group around the pattern, which shows in some faults.
func TestRustFaultsAgreeWithRipgrep(t *testing.T) {
	needRipgrep15(t)
	for n := range rounds(*ripgrepPatterns) {
		rng := rand.New(rand.NewPCG(31, uint64(n)))
		c := ripgrepCase{opts: search.Options{Syntax: search.Rust}, text: "a-1 ]&b^\n"}
		pattern := ""
		for range 1 + rng.IntN(7) {
			pattern += pick(rng, "(", ")", "(?", "(?x)", "(?-u)", "P<", "<", ">", "[", "[", "]", "]", "[:", ":]", "^", "-", "&&", "{", "}", ",", "1", "2",
				`\`, `\b`, `\p`, `\x`, `\w`, "*", "?", "|", ":", "=", "a", "i", "L", "é", " ", "#", "end")
		}
		c.patterns = []string{"(?:" + pattern + ")"}
		if _, refusal := (ripgrepCase{patterns: []string{pattern}, opts: c.opts}).byRipgrep(t); refusal != "" {
			c.checkFault(t, refusal)
		} else if _, err := search.Compile(c.patterns, c.opts); err != nil {
			t.Errorf("%q: %v", c.patterns, err)
		}
	}
}

func (c ripgrepCase) checkFault(t *testing.T, refusal string) {
	t.Helper()
	_, err := search.Compile(c.patterns, c.opts)
	fault, ok := errors.AsType[*search.SyntaxError](err)
	if !ok {
		t.Errorf("%q: the error is %v, and ripgrep's %s", c.patterns, err, refusal)
		return
	}
	pattern := c.patterns[0]
	before, marked := []rune(pattern[:fault.Offset]), []rune(pattern[fault.Offset:][:fault.Length])
	ending := strings.Repeat("^", max(len(marked), 1)) + "\nerror: " + fault.Cause + "\n"
	if fault.Earlier.Length == 0 {
		ending = "\n    " + strings.Repeat(" ", len(before)) + ending
	}
	if !strings.Contains(refusal, ending) {
		t.Errorf("%q: the fault is%s\nand ripgrep says %s", pattern, ending, refusal)
	}
}
