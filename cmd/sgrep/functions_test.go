//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// flatFunctions is C in which each x is in the function that starts nearest above it, as git takes for granted.
func (g *generator) flatFunctions() string {
	var source strings.Builder
	for i := range 1 + g.IntN(8) {
		fmt.Fprintf(&source, "int f%d(void)\n{\n", i)
		for range g.IntN(9) {
			source.WriteString(g.pick("\tx++;\n", "\ty++;\n", "\ty--;\n", "\n"))
		}
		source.WriteString("}\n" + g.pick("", "\n"))
	}
	return source.String()
}

func TestShowFunctionAgainstGit(t *testing.T) {
	t.Parallel()
	needs(t, "git")
	g := &generator{Rand: rand.New(rand.NewPCG(28, 1))}
	files := map[string]string{}
	var names []string
	for i := range 40 {
		names = append(names, fmt.Sprintf("%02d.c", i))
		files[names[i]] = g.flatFunctions()
	}
	dir := exampleDir(writeTree(t, files))
	for _, flags := range []string{"", "-n", "-nh", "-nC1", "-nA2", "-nB3", "-nC9", "-nm2", "-n -A1 -B4"} {
		operands := " " + flags + " x " + strings.Join(names, " ")
		want, got := dir.run(t, "git grep --no-index -p"+operands), dir.run(t, "sgrep --show-function"+operands)
		if got != want || !strings.Contains(want.stdout, "=int f") {
			t.Errorf("%s:\n%s", flags, firstDifference(want, got))
		}
	}
}

// classes returns Python in which few lines have a needle, and what --show-function -n prints for those. Some methods are
// longer than a block, and one has a line that is longer than sgrep holds in memory.
func classes(methods, longest int) (source, want string) {
	g := &generator{Rand: rand.New(rand.NewPCG(28, 2))}
	var text, printed strings.Builder
	number := 0
	add := func(line string) int {
		text.WriteString(line + "\n")
		number++
		return number
	}
	add("#!/usr/bin/python3")
	for i := range methods {
		if i%5 == 0 {
			add(fmt.Sprintf("class C%d:", i))
		}
		head := fmt.Sprintf("    def method%d(self):", i)
		pending := fmt.Sprintf("%d=%s\n", add(head), head)
		add("        def inner(): pass")
		for range []int{3, 3, 3, 20, 20, longest}[g.IntN(6)] {
			add("        filler = compute(1, 2, 3) + another(4, 5, 6)")
		}
		if i == methods/2 {
			add(`        long = "` + strings.Repeat("x", 200*longest) + `"`)
		}
		for range g.IntN(3) {
			fmt.Fprintf(&printed, "%s%d:        needle()\n", pending, add("        needle()"))
			pending = ""
		}
	}
	return text.String(), printed.String()
}

func TestShowFunctionByEachStrategy(t *testing.T) {
	t.Parallel()
	small, wantOfSmall := classes(12, 30)
	large, wantOfLarge := classes(30, 6000)
	file := func(content string) runner {
		return onOperand(t, filepath.Join(writeTree(t, map[string]string{"script": content}), "script"))
	}
	for _, c := range []struct {
		name, want string
		flags      []string
		run        runner
	}{
		{"tiny reads", wantOfSmall, nil, inTinyReads(t, small)},
		{"a byte-order mark", wantOfSmall, nil, file("\ufeff" + small)},
		{"an archive", wantOfSmall, []string{"--archives"}, file(tarred(t, "a.py", small))},
		{"ripgrep's flags", wantOfSmall, []string{"--rg"}, file(small)},
		{"one thread", wantOfLarge, []string{"-j1"}, file(large)},
		{"chunks", wantOfLarge, []string{"-j3"}, file(large)},
		{"matches across lines", wantOfLarge, []string{"--multiline"}, file(large)},
		{"a pipe", wantOfLarge, []string{"-j3"}, throughPipe(t, large)},
		{"gzip", wantOfLarge, nil, file(gzipped(t, large))},
		{"an index", wantOfLarge, nil, indexedBut(t, large, 0)},
		{"indexed gzip", wantOfLarge, []string{"-j3"}, indexedBut(t, gzipped(t, large), 0)},
	} {
		got := c.run(slices.Concat(c.flags, []string{"--show-function", "--no-filename", "-n", "-e", "needle"}))
		if want := (outcome{stdout: c.want}); got != want {
			t.Errorf("%s:\n%s", c.name, firstDifference(want, got))
		}
	}
}
