//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const byteOrderMark = "\ufeff"

// outcomeIn runs a program in a directory, on some input.
func outcomeIn(t *testing.T, dir, stdin, program string, args ...string) outcome {
	cmd := command(t, program, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Env, "GIT_CEILING_DIRECTORIES="+filepath.Dir(dir))
	cmd.Stdin = strings.NewReader(stdin)
	return outcomeOf(cmd)
}

// checkPatch has both tools apply a patch to some files. Each hunk must fit exactly where it says.
func checkPatch(t *testing.T, patch string, before, want map[string]string, gitFlags ...string) {
	t.Helper()
	for _, tool := range [][]string{append([]string{"git", "apply", "-v", "--whitespace=nowarn"}, gitFlags...), {"patch", "-p1", "--force", "--fuzz=0"}} {
		dir := writeTree(t, before)
		got := outcomeIn(t, dir, patch, tool[0], tool[1:]...)
		moved := strings.Contains(got.stdout+got.stderr, "Hunk #") && !slices.Contains(tool, "--unidiff-zero") // git then miscounts after a deletion
		if patch != "" && (got.status != 0 || moved) {
			t.Fatalf("%s: %v\nfor the patch\n%.2000s", tool[0], got, patch)
		}
		for name, content := range want {
			if got, err := os.ReadFile(filepath.Join(dir, name)); string(got) != content {
				t.Errorf("%s makes of %q, which had %.200q: %v\n%s", tool[0], name, before[name], err, firstDifference(outcome{stdout: content}, outcome{stdout: string(got)}))
			}
		}
	}
}

// textToPatch ends with a line that no pattern here matches, or with one that lacks its end. The
// end of a last line that a match takes is the one thing that --passthru cannot show.
func (g *generator) textToPatch() string {
	var text strings.Builder
	lineEnds := [][]string{{"\n"}, {"\r\n"}, {"\n", "\r\n"}}[g.IntN(3)]
	for range 1 + g.IntN(30) {
		for range g.IntN(3) {
			text.WriteString(g.pick("a", "b", "a,", " ", "é", "-- ", "++ ", "@@", `\`, "x", "y", "z", "\t"))
		}
		text.WriteString(g.pick(lineEnds...))
	}
	return g.pick("", "", byteOrderMark) + text.String() + g.pick("z\n", "z\r\n", "za", "ab", "z")
}

// passedThrough returns what a file is to become.
func passedThrough(t *testing.T, dir, name, content string, flags []string) string {
	text := outcomeIn(t, dir, "", "sgrep", slices.Concat(flags, []string{"--passthru", name})...).stdout
	if !strings.HasSuffix(content, "\n") {
		text = strings.TrimSuffix(text, "\n")
	}
	if strings.HasPrefix(content, byteOrderMark) {
		text = byteOrderMark + text
	}
	return text
}

func TestPatchGivesWhatPassthruPrints(t *testing.T) {
	t.Parallel()
	needs(t, "git")
	needs(t, "patch")
	cases := 8
	if *thorough {
		cases = 200
	}
	for seed := *firstCase; seed < *firstCase+cases; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			checkRandomPatch(t, &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 28))})
		})
	}
}

func checkRandomPatch(t *testing.T, g *generator) {
	flags := strings.Fields(g.pick("-E", "-E", "-E -m2", "-E --not=b", "--rg"))
	pattern := g.pick("(a)", "(a|b)+", "^(.*)b", "(x*)", "^(a)?$", "(,)$")
	if g.one(2) {
		flags = append(flags, "--multiline")
		pattern = g.pick(`(,)\n`, `(a\n)`, `a(\n+)b`, `(\n)a`, `^(a?)\n`, `(b\s*)`, `(a[^z]*b)`)
	}
	replacement := g.pick("", "N", "$0", "${1}", "<${1}>", "$0\nN", "N\n$0", "\n", "N\n", "$0$0")
	flags = append(flags, "-e", pattern, "--replace="+replacement)
	context := g.pick("-C3", "-C3", "-C1", "-A2", "-C99", "-C0")
	t.Logf("%q %s", flags, context)

	files, want := map[string]string{}, map[string]string{}
	for _, name := range []string{"1", "2", "3", "4"} {
		files[name] = g.textToPatch()
		if flags[0] == "--rg" && strings.Contains(replacement, "\n") { // which prints the same whether that adds the last newline or not
			files[name] += "z\n"
		}
	}
	dir := writeTree(t, files)
	for name, content := range files {
		want[name] = passedThrough(t, dir, name, content, flags)
	}
	switch got := outcomeIn(t, dir, "", "sgrep", append(flags, "--patch", context, "1", "2", "3", "4")...); {
	case got.stderr != "":
		t.Error(got)
	case context == "-C0":
		checkPatch(t, got.stdout, files, want, "--unidiff-zero")
	default:
		checkPatch(t, got.stdout, files, want)
	}
}

func TestPatchOfALargeLogUnderEachFilter(t *testing.T) {
	t.Parallel()
	needs(t, "git")
	needs(t, "patch")
	files := map[string]string{"log": withLongLine(entriesLog(9000))}
	dir := writeTree(t, files)
	for _, filter := range oneIn(16, slices.Clone(pairFilters)) {
		flags := slices.Concat(filter.flags, []string{"-j3", "-e", "7", "--replace=<$0\n>"})
		got := outcomeIn(t, dir, "", "sgrep", append(flags, "--patch", "log")...)
		if strings.Contains(got.stderr, "cannot go with") {
			continue
		}
		t.Logf("%q", flags)
		checkPatch(t, got.stdout, files, map[string]string{"log": passedThrough(t, dir, "log", files["log"], flags)})
	}
}

func TestPatchAtTheEndsOfAFile(t *testing.T) {
	t.Parallel()
	needs(t, "git")
	needs(t, "patch")
	for _, c := range []struct {
		pattern, replacement string
		before, want         map[string]string
	}{
		{`b\n`, "c", map[string]string{"lf": "a\nb\n", "crlf": "a\r\nb\r\n"}, map[string]string{"lf": "a\nc", "crlf": "a\r\nc"}},
		{"b", "b\n", map[string]string{"end": "a\nb"}, map[string]string{"end": "a\nb\n"}},
		{
			`b\n?`, "",
			map[string]string{"all": "b\n", "last": "a\nb", "first": byteOrderMark + "b\na\n", "only": byteOrderMark + "b\n"},
			map[string]string{"all": "", "last": "a\n", "first": byteOrderMark + "a\n", "only": byteOrderMark},
		},
	} {
		got := outcomeIn(t, writeTree(t, c.before), "", "sgrep", "-rE", "--multiline", "--patch", c.pattern, "--replace="+c.replacement)
		checkPatch(t, got.stdout, c.before, c.want)
	}
}

func TestPatchNamesEachFileOnceByItsRealPath(t *testing.T) {
	t.Parallel()
	needs(t, "git")
	needs(t, "patch")
	before, want := map[string]string{}, map[string]string{}
	for _, name := range []string{"dir/plain", "a blank", " blanks ", "a\ttab", `"quoted"`, `back\slash`, "new\nline", "cr\r", "é", "\x1b[m", "\u202e", "-dash", "\xff\xfe1"} {
		if probe := filepath.Join(t.TempDir(), filepath.Base(name)); os.WriteFile(probe, nil, 0o600) == nil { // macOS takes only UTF-8
			before[name] = "old\n"
			want[name] = "old and new\n"
		}
	}
	dir := writeTree(t, before)
	for link, target := range map[string]string{"link": "dir/plain", "dir/up": ".."} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Fatal(err)
		}
	}
	operands := []string{"link", "dir/up/dir/../é", filepath.Join(dir, "a blank"), "../" + filepath.Base(dir) + "/dir/plain", ".", ".//dir"}
	got := outcomeIn(t, dir, "", "sgrep", append([]string{"-r", "--patch", "old", "--replace=$0 and new"}, operands...)...)
	if got.status != 0 || strings.Count(got.stdout, "\n+++ ") != len(before) {
		t.Fatal(got)
	}
	checkPatch(t, got.stdout, before, want)
}

func TestPatchInADirectoryThatHasOneOfItsOwnName(t *testing.T) {
	t.Parallel()
	needs(t, "git")
	needs(t, "patch")
	for _, within := range []string{"pkg", "src/my pkg"} {
		for _, tool := range [][]string{{"git", "apply"}, {"patch", "-p1", "--force"}} {
			outer, inner := within+"/x", within+"/"+within+"/x"
			top := writeTree(t, map[string]string{outer: "old\n", inner: "old\n"})
			dir := filepath.Join(top, within)
			outcomeIn(t, top, "", "git", "init", "-q")
			apply := command(t, tool[0], tool[1:]...)
			apply.Dir = dir
			apply.Stdin = strings.NewReader(outcomeIn(t, dir, "", "sgrep", "--patch", "old", "--replace=new", within+"/x").stdout)
			applied := outcomeOf(apply)
			if got := outcomeIn(t, top, "", "cat", outer, inner); got.stdout != "old\nnew\n" {
				t.Errorf("%s in %s: %v, and the files have %q", tool[0], within, applied, got.stdout)
			}
		}
	}
}

func TestPatchRefusesACompressedFileWithAnIndexToo(t *testing.T) {
	t.Parallel()
	log := entriesLog(2500) + "needle\n"
	got := indexedBut(t, gzipped(t, log), 0)([]string{"-j3", "--patch", "needle", "--replace=x"})
	if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, "it is compressed") {
		t.Error(got)
	}
}
