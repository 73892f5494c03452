package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// What the comparison of output draws from. The texts are short, and full of what is hard to print.
const (
	printingFlags = `-n, -N, -H, -I, --heading, --column, -b, --vimgrep, -o, -o, -A1, -B2, -C1, --passthru, --context-separator =\t,
		--no-context-separator, --field-context-separator ~~, --field-match-separator=, --path-separator |, -0, --trim, --crlf,
		-M4, -M9, -M5 --max-columns-preview, -M2 --max-columns-preview, -r X, --replace=, -r <$0>, -r $2$1, -c, --count-matches,
		--include-zero, -l, -p, --color=always, --color=always --colors=highlight:bg:red, --colors=match:none, --colors=column:fg:1,2,3,
		--color=always --hyperlink-format=vscode, --hyperlink-format=file, --json, --json, --stats`

	patternsWithinLines = `foo o o* (f)(o+) ^ $ \s+\w bar|a \w+$ \b . absent`
	patternsAcrossLines = `foo\n \n o\n\s*\w (\w+)\s+(\w+) (?s)f.*?r \n\n ^foo (?s).+ \r?\nb`

	awkwardWords = "foo,foofoo,bar,a,o, ,  ,\t,é,e\u0301,한,🇩🇪🇫🇷,👩\u200d🔬,\xff,\xe2\x82,\x7f\b\f,\"\\,\u009b"
)

func awkwardText(g *generator) string {
	var text strings.Builder
	words := strings.Split(awkwardWords, ",")
	ends := strings.Split(g.pick("\n", "\n", "\r\n", "\n,\r\n"), ",")
	for range g.IntN(9) {
		for range g.IntN(5) {
			text.WriteString(g.pick(words...))
		}
		text.WriteString(g.pick(ends...))
	}
	return text.String() + g.pick("", "", "foo", "bar ")
}

// compareOutput runs a case in a directory, by ripgrep on one thread and by sgrep on several.
func compareOutput(t *testing.T, dir string, c *ripgrepCase) error {
	t.Helper()
	threaded := *c
	threaded.flags = append(slices.Clip(c.flags), "-j3")
	want, got := c.run(t, dir, dir, "rg", "-j1"), threaded.run(t, dir, dir, "sgrep", "--rg")
	if got != want {
		return fmt.Errorf("%v\n%s", c, firstDifference(want, got))
	}
	return nil
}

func TestOutputOfAwkwardTextsAgainstRipgrep(t *testing.T) {
	needsRipgrep15(t)
	count := 40
	if *thorough {
		count = 3000
	}
	forEachSeed(t, count, func(t *testing.T, dir string, seed int) error {
		g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 28))}
		c := &ripgrepCase{pattern: g.pick(strings.Fields(patternsWithinLines)...), operands: []string{"./first", "second"}[:1+g.IntN(2)]}
		switch {
		case g.one(3):
			c.flags = []string{"-U"}
			c.pattern = g.pick(strings.Fields(patternsAcrossLines)...)
		case g.one(5):
			c.flags = []string{"-v"}
		}
		for range 1 + g.IntN(5) {
			c.flags = append(c.flags, g.pick(itemsOf(printingFlags)...))
		}
		for _, name := range c.operands {
			writeFile(t, filepath.Join(dir, name), awkwardText(g))
		}
		return compareOutput(t, dir, c)
	})
}

// The file has enough blocks for several threads. One line is too long for memory, and has more matches than are kept there.
func TestOutputOfALargeFileAgainstRipgrep(t *testing.T) {
	needsRipgrep15(t)
	var text strings.Builder
	for i := range 60_000 {
		fmt.Fprintf(&text, "  request %d of user%d took %d ms\n", i, i%97, i%1009)
		if i == 30_000 {
			text.WriteString(strings.Repeat("user7 "+strings.Repeat("é", 120), 5000) + "\n")
		}
	}
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "large"), text.String())
	cases := []*ripgrepCase{
		{pattern: `user(7)\b`, flags: []string{"-p -H -b --column -C1 --trim --stats -r <$1>"}},
		{pattern: `user7\b`, flags: []string{"--json -A1 -r $0$0"}, stdin: "large"},
		{pattern: `user7\d? took \d+ ms\n\s+`, flags: []string{"-U --column -M40 --max-columns-preview"}},
	}
	if *thorough {
		for _, flag := range slices.DeleteFunc(itemsOf(printingFlags), func(flag string) bool { return flag == "--vimgrep" }) {
			cases = append(cases,
				&ripgrepCase{pattern: `(user)(7)`, flags: []string{flag}},
				&ripgrepCase{pattern: `(7) ms\n( )|é\n`, flags: []string{"-U", flag}, stdin: "large"},
				&ripgrepCase{pattern: `[1-8] ms\n\s+request \d*[05] `, flags: []string{"-U -v -B1", flag}})
		}
	}
	inParallel(cases, func(c *ripgrepCase) {
		if c.stdin == "" {
			c.operands = []string{"large"}
		}
		if err := compareOutput(t, dir, c); err != nil {
			t.Error(err)
		}
	})
}

// Unlike ripgrep, sgrep lets no input steer a terminal.
func TestWhatATerminalIsShownAsRipgrep(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "a\x1b[2J", "hit \x1b]0;title\a \x1b[1mbold\nhit\u009b\r\n")
	writeFile(t, "b", "plain\n")
	for _, c := range []struct{ env, args, want string }{
		{"TERM=xterm", "plain", "\x1b[0m\x1b[35mb\x1b[0m\n\x1b[0m\x1b[32m1\x1b[0m:\x1b[0m\x1b[1m\x1b[31mplain\x1b[0m\n"},
		{"NO_COLOR=", "plain", "b\n1:plain\n"},
		{"TERM=dumb", "plain --no-heading -N", "b:plain\n"},
		{"TERM=dumb", "hit", `a\x1b[2J` + "\n" + `1:hit \x1b]0;title\x07 ` + "\x1b[1mbold\x1b[m\n" + `2:hit\xc2\x9b` + "\r\n"},
		{"TERM=dumb", "hit -l", `a\x1b[2J` + "\n"},
		{"TERM=xterm", "hit --json", `"lines":{"text":"hit\u009b\r\n"}`},
	} {
		cmd := command(t, "sgrep", append([]string{"--rg"}, strings.Fields(c.args)...)...)
		cmd.Env = append(cmd.Env, c.env)
		got := restOf(startOnTerminal(t, cmd), cmd)
		if got != c.want && (!strings.HasSuffix(c.args, "--json") || !strings.Contains(got, c.want)) {
			t.Errorf("%s rg %s: got %q, want %q", c.env, c.args, got, c.want)
		}
	}
}
