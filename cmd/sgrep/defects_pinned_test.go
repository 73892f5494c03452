package main

import (
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
)

// A defectRow is a row of the table of GNU grep's faults in docs/differences.md,
// without the column that says what GNU grep does.
type defectRow struct{ fault, example, sgrep string }

// A pinnedDefect is the example of a row, with the answer that GNU grep's manual asks for.
type pinnedDefect struct {
	row      defectRow
	flags    string // the syntax first
	patterns []string
	input    string
	want     outcome
}

var pinnedDefects = []pinnedDefect{
	{
		row:   defectRow{emptyWord, "`-w ''` on `a—b`, in UTF-8", "no match"},
		flags: "-G -w", patterns: []string{""}, input: "a—b\n", want: outcome{status: 1},
	},
	{
		row:   defectRow{emptyWord, "`-w ' *a*'` on ` c`, in UTF-8", "a match"},
		flags: "-G -w", patterns: []string{" *a*"}, input: " c\n", want: outcome{stdout: " c\n"},
	},
	{
		row:   defectRow{shorterWord, "`-owE '.{0,2}'` on `)+a()?ab`", "prints it"},
		flags: "-E -o -w", patterns: []string{".{0,2}"}, input: ")+a()?ab\n", want: outcome{stdout: ")\n+a\n)\nab\n"},
	},
	{
		row:   defectRow{wordAndLine, "`-owx 'a.'` on `ab`", "`ab`"},
		flags: "-G -o -w -x", patterns: []string{"a."}, input: "ab\n", want: outcome{stdout: "ab\n"},
	},
	{
		row:   defectRow{repeatedReference, "`-oE '(a{,2})+\\1'` on `a`", "`a`"},
		flags: "-E -o", patterns: []string{`(a{,2})+\1`}, input: "a\n", want: outcome{stdout: "a\n"},
	},
	{
		row:   defectRow{repeatOfNothing, "`-oE '{1}a'` on `a`", "`a`"},
		flags: "-E -o", patterns: []string{"{1}a"}, input: "a\n", want: outcome{stdout: "a\n"},
	},
	{
		row:   defectRow{repeatedAnchor, "`-E '(a*\\>b){,2}'` with `--color` on `b`", "a match"},
		flags: "-E --color=always", patterns: []string{`(a*\>b){,2}`}, input: "b\n", want: outcome{stdout: "b\n"},
	},
	{
		row:   defectRow{strayParenthesis, "`-xE 'a)b'` on `a)b`", "a match"},
		flags: "-E -x", patterns: []string{"a)b"}, input: "a)b\n", want: outcome{stdout: "a)b\n"},
	},
	{
		row:   defectRow{trailingBackslash, "`-e a -e 'b\\'`", "an error"},
		flags: "-G", patterns: []string{"a", `b\`}, input: "a\n", want: outcome{status: 2},
	},
	{
		row:   defectRow{foldedRange, "`-i '[[-c]'`", "valid"},
		flags: "-G -i", patterns: []string{"[[-c]"}, input: "_\nB\nd\n", want: outcome{stdout: "_\nB\n"},
	},
	{
		row:   defectRow{negativeMaxCount, "`-m-1 -v a` on `b`", "`b`"},
		flags: "-G -m-1 -v", patterns: []string{"a"}, input: "b\n", want: outcome{stdout: "b\n"},
	},
	{
		row:   defectRow{startBeforeByte, "`-P '^'` on `\\xff`", "a match"},
		flags: "-P -c", patterns: []string{"^"}, input: "\xff\n", want: outcome{stdout: "1\n"},
	},
	{
		row:   defectRow{withheldContext, "`-n -A1 a` on `x`, `a\\xff`, `b`", "`--` for the gap, then `b`"},
		flags: "-G -n -A1", patterns: []string{"a"}, input: "x\na\xff\nb\n", want: outcome{stdout: "--\n3-b\n"},
	},
	{
		row:   defectRow{pcreOptimisations, "`-P '\\S'` on `ſ`", "a match"},
		flags: "-P", patterns: []string{`\S`}, input: "ſ\n", want: outcome{stdout: "ſ\n"},
	},
	{
		row:   defectRow{pcreNegatedClass, "`-P '[[:^alpha:][:alpha:]]'` on `ж`", "a match"},
		flags: "-P", patterns: []string{"[[:^alpha:][:alpha:]]"}, input: "ж\n", want: outcome{stdout: "ж\n"},
	},
	{
		row:   defectRow{pcreOmittedGroup, "`-P '(?>a\\|^b){0}c'` on `xc`", "a match"},
		flags: "-P", patterns: []string{"(?>a|^b){0}c"}, input: "xc\n", want: outcome{stdout: "xc\n"},
	},
}

func (p pinnedDefect) grepCase() *grepCase {
	flags := strings.Fields(p.flags)
	return &grepCase{locale: "C.UTF-8", syntax: flags[0], flags: flags[1:], patterns: p.patterns, inputs: []string{p.input}}
}

func TestFaultsOfGNUGrepAreNotCopied(t *testing.T) {
	dir := t.TempDir()
	for _, pinned := range pinnedDefects {
		c := pinned.grepCase()
		if got := c.sgrep(t, dir); !got.sameAnswer(pinned.want) {
			t.Errorf("%s: %v\n got %v\nwant %v", pinned.row.fault, c, got, pinned.want)
		}
		if got, err := c.reference(); err != nil || !got.sameAnswer(pinned.want) {
			t.Errorf("%s: the reference gives %v, %v, want %v", pinned.row.fault, got, err, pinned.want)
		}
	}
}

// The generator seldom writes some of these patterns, so each is tried on more inputs here.
func TestFaultsOfGNUGrepAreNotCopiedOnOtherInputs(t *testing.T) {
	forEachSeed(t, caseCount()/6, func(t *testing.T, dir string, seed int) error {
		pinned := pinnedDefects[seed%len(pinnedDefects)]
		example := strings.TrimSuffix(pinned.input, "\n")
		g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 4)), letters: []string{example, example, "\n", " ", "a", "b"}}
		c := pinned.grepCase()
		c.locale = g.pick("C", "C.UTF-8", "C.UTF-8")
		c.flags = append(c.flags, g.pick("-n", "-b", "-o", "-c", "--color=always"))
		c.inputs = []string{g.input(c.flags)}
		if c.confirmed(t, dir) {
			return nil
		}
		c.shrink(func() bool { return !c.confirmed(t, dir) })
		return c.failure(t, dir, "the reference does not confirm sgrep")
	})
}

func TestFaultsOfGNUGrepAreRealAndRecognised(t *testing.T) {
	followed := needsGNUGrep(t)
	dir := t.TempDir()
	for _, pinned := range pinnedDefects {
		c := pinned.grepCase()
		got := c.gnu(t, dir)
		if got.sameAnswer(pinned.want) && pinned.row.fault == pcreOptimisations {
			continue // the fault is in the JIT compiler, which not every PCRE2 has
		}
		if got.sameAnswer(pinned.want) && !followed {
			t.Logf("%s: this version of GNU grep has the right answer", pinned.row.fault)
			continue
		}
		if got.sameAnswer(pinned.want) {
			t.Errorf("%s: GNU grep has the right answer to %v", pinned.row.fault, c)
		}
		if defect := c.gnuDefect(t, dir); defect != pinned.row.fault {
			t.Errorf("%s: %v is taken for %q", pinned.row.fault, c, defect)
		}
	}
}

func TestFaultsOfGNUGrepInTheDocsArePinned(t *testing.T) {
	rows := documentedDefects(t)
	for _, row := range rows {
		if !slices.ContainsFunc(pinnedDefects, func(p pinnedDefect) bool { return p.row == row }) {
			t.Errorf("this row is not in pinnedDefects: %q", row)
		}
	}
	for _, pinned := range pinnedDefects {
		if !slices.Contains(rows, pinned.row) {
			t.Errorf("this row is not in docs/differences.md: %q", pinned.row)
		}
	}
}

// documentedDefects reads the table. A row that names no fault continues the one above.
func documentedDefects(t *testing.T) (rows []defectRow) {
	t.Helper()
	page, err := os.ReadFile("../../docs/differences.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "## Faults of GNU grep that sgrep does not copy\n")
	section, _, _ = strings.Cut(section, "\n## ")
	_, table, _ := strings.Cut(section, "---|\n")
	fault := ""
	for line := range strings.Lines(table) {
		if !strings.HasPrefix(line, "|") {
			continue
		}
		cells := strings.Split(line[1:], " |")
		if len(cells) != 5 {
			t.Fatalf("this row does not have four cells: %s", line)
		}
		if cells[0] != "" {
			fault = strings.TrimSpace(cells[0])
		}
		rows = append(rows, defectRow{fault, strings.TrimSpace(cells[1]), strings.TrimSpace(cells[3])})
	}
	return rows
}
