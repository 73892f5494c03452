package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// sameAsRipgrep compares a command line in a directory. ripgrep gets an order, which the arguments may override.
func sameAsRipgrep(t *testing.T, dir, home string, args ...string) error {
	t.Helper()
	run := func(program, first string) outcome {
		cmd := command(t, program, append([]string{first}, args...)...)
		cmd.Dir = dir
		cmd.Env = append(cmd.Env, "HOME="+home, "GIT_CONFIG_SYSTEM="+os.DevNull, "SGREP_INDEX="+filepath.Join(home, "index"))
		return withoutChance(outcomeOf(cmd))
	}
	if want, got := run("rg", "--sort=path"), run("sgrep", "--rg"); got != want {
		return fmt.Errorf("rg %q in %s\n%s", args, dir, firstDifference(want, got))
	}
	return nil
}

// An ignoreTree is a random tree with ignore files of every kind.
type ignoreTree struct {
	generator
	t     *testing.T
	dirs  []string
	rules []string // all that have been written, for the report
}

func (g *ignoreTree) name() string {
	return g.pick("a", "a", "b", "b", "B", "ab", "a.c", "b.c", "A.C", "x.h", "a.go", ".a", ".b.c", "é", "a b", "[a", "#a", "!a", "a,b", "a.")
}

func (g *ignoreTree) glob() string {
	var parts []string
	for range 1 + g.IntN(2)*g.IntN(3) {
		parts = append(parts, g.pick(g.name(), g.name(), "a", "b", "*", "*", "**", "***", "*.c", "a*", "a**", ".*", "?", "??", "*.[ch]", "[A-a]",
			"[!a]", "[^.]*", "[]a]", `\a`, `\#a`, `\!a`, `\[a`, "{a,b}", "*.{c,h}", "{a,{b,B}}", "a{,b}", "{a/b,x.h}", "{**/b,a}", `a{\,,.}?`))
	}
	return g.pick("", "", "", "!") + g.pick("", "", "", "/") + strings.Join(parts, "/") + g.pick("", "", "", "", "/", " ")
}

func (g *ignoreTree) writeRules(path string) {
	var text string
	for range 1 + g.IntN(4) {
		text += g.glob() + g.pick("\n", "\n", "\n", "\r\n", "\n\n")
	}
	g.rules = append(g.rules, fmt.Sprintf("%s: %q", path, text))
	writeFile(g.t, path, text)
}

func (g *ignoreTree) fill(dir string, depth int) {
	g.dirs = append(g.dirs, dir)
	writeFile(g.t, filepath.Join(dir, "x.h"), "")
	for _, name := range []string{".gitignore", ".gitignore", ".ignore", ".rgignore"} {
		if g.one(4) {
			g.writeRules(filepath.Join(dir, name))
		}
	}
	switch {
	case g.one(2 + 2*depth):
		g.writeRules(filepath.Join(dir, ".git/info/exclude"))
	case g.one(12):
		g.rules = append(g.rules, dir+": a repository")
		writeFile(g.t, filepath.Join(dir, g.pick(".git", ".jj/repo")), "")
	}
	for range 5 {
		path := filepath.Join(dir, g.name())
		switch _, err := os.Lstat(path); {
		case err == nil:
		case depth < 3 && g.one(2+depth):
			g.fill(path, depth+1)
		default:
			writeFile(g.t, path, g.pick("", "x", "xyz"))
		}
	}
}

// commandLine returns a directory of the tree, and arguments for it.
func (g *ignoreTree) commandLine(home string) (dir string, args []string) {
	const switches = `--hidden --hidden -u -uu --no-ignore-dot --no-ignore-vcs --no-ignore-exclude --no-ignore-global --no-ignore-parent
		--no-require-git --no-require-git --ignore-file-case-insensitive --glob-case-insensitive --no-ignore-files --ignore-dot --ignore-vcs
		-tc -Th -tgo -Tall -d1 -d2 --max-filesize=0 --max-filesize=1 --sortr=path`
	args = []string{"--files"}
	for range g.IntN(4) {
		switch {
		case g.one(5):
			args = append(args, g.pick("--glob=", "--glob=", "--iglob=")+g.glob())
		case g.one(8):
			args = append(args, "--ignore-file", filepath.Join(home, "rules"))
		default:
			args = append(args, g.pick(strings.Fields(switches)...))
		}
	}
	dir = g.pick(g.dirs[0], g.pick(g.dirs...))
	for range g.IntN(3) {
		operand := g.pick(g.dirs...)
		// ripgrep loses its way below ././, and beside the working directory if the path is absolute.
		if relative, err := filepath.Rel(dir, operand); err == nil && (!g.one(4) || strings.HasPrefix(relative, "..")) {
			operand = strings.TrimSuffix(g.pick("", "", "./")+relative, "/.")
		}
		args = append(args, operand+g.pick("", "", "/"))
	}
	return dir, args
}

func TestRandomTreesHaveRipgrepsFiles(t *testing.T) {
	needsRipgrep15(t)
	count := 8
	if *thorough {
		count = 300
	}
	forEachSeed(t, count, func(t *testing.T, scratch string, seed int) error {
		home := filepath.Join(scratch, fmt.Sprint(seed))
		defer os.RemoveAll(home)
		g := &ignoreTree{generator: generator{Rand: rand.New(rand.NewPCG(uint64(seed), 28))}, t: t}
		g.fill(filepath.Join(home, "tree"), 0)
		g.writeRules(filepath.Join(home, "rules"))
		if g.one(2) {
			g.writeRules(filepath.Join(home, ".config/git/ignore"))
		}
		for range 5 {
			dir, args := g.commandLine(home)
			if err := sameAsRipgrep(t, dir, home, args...); err != nil {
				return fmt.Errorf("%w\n%s", err, strings.Join(g.rules, "\n"))
			}
		}
		return nil
	})
}

func TestTypesAreRipgreps(t *testing.T) {
	needsRipgrep15(t)
	home, source := t.TempDir(), filepath.Join(goEnvironment(t, "GOROOT"), "src/runtime")
	for _, line := range []string{
		"--type-list",
		"--type-list --type-clear go --type-add c:*.x --type-add new:include:c,h --type-add new:a",
		"--type-list --type-add a-b:x",
		"--type-list --type-add new:include:none",
		"--files -tall",
		"--files -Tall -tasm",
		"--files -tnew --type-add new:**/*_{arm,386}.s -Tc",
		"--files -tnew --type-add new:[",
	} {
		if err := sameAsRipgrep(t, source, home, strings.Fields(line)...); err != nil {
			t.Error(err)
		}
	}
}

func TestWalksAreRipgreps(t *testing.T) {
	needsRipgrep15(t)
	home := t.TempDir()
	tree := filepath.Join(home, "tree")
	for name, content := range map[string]string{
		"main/.git/info/exclude": "a\n", "main/.git/worktrees/w/commondir": "../..\n", "work/.git": "gitdir: " + tree + "/main/.git/worktrees/w\n",
		"faults/.ignore": "a{\nb\n[z-a]\n", "rules": "\ufeffb\t\r\n\xff\na\n",
	} {
		writeFile(t, filepath.Join(tree, name), content)
	}
	for _, dir := range []string{"main", "work", "work/in", "faults", "faults/in", "links", "links/in", "links/in+"} {
		writeFile(t, filepath.Join(tree, dir, "a"), "x\n")
		writeFile(t, filepath.Join(tree, dir, "b"), "x\n")
	}
	minutes := 0
	err := filepath.WalkDir(tree, func(path string, _ fs.DirEntry, _ error) error {
		minutes = (minutes + 37) % 101
		later := time.Now().Add(time.Hour) // or else to read a file would change its time
		return os.Chtimes(path, later.Add(time.Duration(minutes*7%101)*time.Minute), time.Unix(int64(minutes)*60, 0))
	})
	for link, target := range map[string]string{"links/.broken": "nowhere", "links/in/up": "..", "links/file": "a", "links/in+/.ignore": "../../rules"} {
		err = cmp.Or(err, os.Symlink(target, filepath.Join(tree, link)))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{
		{"", "--files main work work/in"},
		{"faults", "--files"},
		{"faults", "--files --no-ignore-messages"},
		{"faults", "--files in --no-ignore-messages"},
		{"main", "--files --ignore-file none --ignore-file ../faults/.ignore"},
		{"links", "--files"},
		{"links", "--files -L"},
		{"", "--files -L links --no-messages"},
		{"", "--files -g a/ -g {"},
		{"links", "--files -g /in/a -g /main/b -g **/work/b " + tree},
		{"", "--files --sortr=path links main/b ./work ../tree/main"},
		{"", "--files --sort=modified links main"},
		{"", "--files --sortr=modified links main"},
		{"", "--files --sort=accessed links main"},
		{"", "--files --sortr=accessed links main"},
	} {
		if err := sameAsRipgrep(t, filepath.Join(tree, c[0]), home, strings.Fields(c[1])...); err != nil {
			t.Error(err)
		}
	}
}
