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

// ignoreFile makes up rules, from pieces that fit the names in the generated trees.
func (g *generator) ignoreFile() string {
	var rules strings.Builder
	for range g.IntN(5) {
		rules.WriteString(g.pick("", "", "", "!", "!", "#", `\`) + g.pick("", "", "/"))
		for range g.IntN(3) {
			rules.WriteString(g.pick("a/", "B/", "b/", "A/", "*/", "**/", "[aB]/", `a\/`, "", "", ""))
		}
		rules.WriteString(g.pick("a", "b", "B", "*", "**", "*.o", "x.o", "X.O", "x*", "?", "??", "é", "É", "[!a]", "[a-", "y.[co]", "?**", `s\ `, "s ",
			"#h", "!n", `\*`, "*.[[:lower:]]", "[[:upper:]]*", "[A-Z].c", "[Y].c", `\Y.c`, "[^a-x]*", "[x/]*", "[[:alpha:]]?", "[[:no:]]", "[]x]*", "[z-a]", "[[:x]*"))
		rules.WriteString(g.pick("", "", "/", " ") + g.pick("\n", "\n", "\r\n"))
	}
	return rules.String()
}

func (g *generator) writeRandomTree(t *testing.T, dir string, depth int) {
	t.Helper()
	for _, name := range []string{"x.o", "Y.c", "s ", "#h", "!n", "*", "é", "a", "B"} {
		path := filepath.Join(dir, name)
		if (name == "a" || name == "B") && depth > 0 && !g.one(4) {
			g.writeRandomTree(t, path, depth-1)
		} else {
			writeFile(t, path, "")
		}
	}
	if g.one(2) {
		writeFile(t, filepath.Join(dir, ".gitignore"), g.ignoreFile())
	}
	if g.one(8) { // which makes no repository of it
		writeFile(t, filepath.Join(dir, ".git/stray"), "")
	}
}

// gitConfig makes up settings for a repository at ~/work/top. They may include the files
// ~/include0 and so on, from the given one on.
func (g *generator) gitConfig(home string, firstInclude int) string {
	var config strings.Builder
	for range g.IntN(4) {
		switch kind := g.IntN(4); {
		case kind == 0:
			config.WriteString(g.pick("[core]\n\tignorecase", "[CORE] ignoreCase", "[core \"sub\"]\nignorecase") + g.pick("", " = true", "=Yes", " = 0", " = off # a", " =") + "\n")
		case kind == 1:
			value := g.pick(`"~/my ignores" ; a comment`, "~/my ignores", `~/my" "ign\`+"\nores", home+"/other", "../../other", "", "~/missing")
			config.WriteString("[core]\r\n\texcludesFile = " + value + "\n")
		case firstInclude < 2:
			condition := g.pick("gitdir:~/work/", "gitdir:~/play/", "gitdir:top/.git", "gitdir:top", "gitdir:WORK/", "gitdir/i:WORK/", "gitdir:./work/", "gitdir:~/w*/t?p/",
				"onbranch:topic/", "onbranch:topic", "onbranch:*/one", "hasconfig:remote.*.url:*.test:**/*", "hasconfig:remote.*.url:*.test:*", "unknown:")
			config.WriteString(g.pick("[include]", `[includeIf "`+condition+`"]`, `[includeif "`+condition+`"]`))
			fmt.Fprintf(&config, "\n\tpath = %sinclude%d\n", g.pick("~/", "", home+"/"), firstInclude+g.IntN(2-firstInclude))
		}
	}
	return config.String()
}

func TestGitignoreAgainstGit(t *testing.T) {
	needs(t, "git")
	home := t.TempDir()
	top := filepath.Join(home, "work/top")
	var environment []string
	run := func(dir, program string, args ...string) []string {
		cmd := command(t, program, args...)
		cmd.Dir = dir
		cmd.Env = slices.Concat(cmd.Env, environment, []string{"HOME=" + home, "GIT_CONFIG_SYSTEM=" + home + "/system"})
		got := outcomeOf(cmd)
		if got.status > 1 {
			t.Fatalf("%s: %v", program, got)
		}
		return slices.Sorted(strings.SplitSeq(got.stdout, "\x00"))
	}
	run(home, "git", "init", "-q", "--initial-branch=topic/one", top)
	for seed := range caseCount() / 25 {
		g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		tree := filepath.Join(top, "a")
		if err := os.RemoveAll(tree); err != nil {
			t.Fatal(err)
		}
		g.writeRandomTree(t, tree, 2)
		for _, path := range []string{"my ignores", "other", ".config/git/ignore", "work/top/.git/info/exclude", "work/top/.gitignore"} {
			writeFile(t, filepath.Join(home, path), g.ignoreFile())
		}
		for i := range 2 {
			writeFile(t, filepath.Join(home, fmt.Sprint("include", i)), g.gitConfig(home, i+1))
		}
		for _, path := range []string{"system", ".config/git/config", ".gitconfig"} {
			writeFile(t, filepath.Join(home, path), g.gitConfig(home, 0))
		}
		writeFile(t, filepath.Join(top, ".git/config"), "[remote \"origin\"]\nurl = git.test:team/top\n"+g.gitConfig(home, 0))
		environment = strings.Fields(g.pick("", "", "", "GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL="+home+"/include0",
			"GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=core.ignoreCase GIT_CONFIG_VALUE_0=true"))

		for _, dir := range []string{top, tree} {
			want := run(dir, "git", "ls-files", "-coz", "--exclude-standard")
			if dir == tree && len(want) == 1 {
				continue // it may be ignored itself, and an operand is searched all the same
			}
			if got := run(dir, "sgrep", "--files", "-Z", "--gitignore"); !slices.Equal(got, want) {
				t.Fatalf("seed %d, in %s:\n got %q\nwant %q", seed, dir, got, want)
			}
		}
	}
}

func TestGitignoreUnderSettingsThatDependOnHowGitIsRun(t *testing.T) {
	t.Parallel()
	needs(t, "git")
	const setUp = `export HOME=$PWD; git init -q real; ln -s real link; echo '*.x' > "it's!"; touch real/a.x real/b.X real/c; `
	for _, script := range []string{
		`git config -f more core.excludesFile "~/it's!"; git config --global 'includeIf.gitdir:~/link/.path' more; cd link; %s`,
		`cd real; git -c "core.excludesFile=~/it's!" -c core.ignoreCase -c 'alias.list=!%s' list`,
		`cd real; GIT_CONFIG_PARAMETERS="'core.excludesFile=~/it'\''s!' 'core.ignorecase=no'" %s`,
	} {
		want := exampleDir(t.TempDir()).run(t, setUp+fmt.Sprintf(script, "git ls-files -co --exclude-standard"))
		got := exampleDir(t.TempDir()).run(t, setUp+fmt.Sprintf(script, "sgrep --files --gitignore"))
		if got != want || strings.Contains(want.stdout, "a.x") || want.stdout == "" {
			t.Errorf("%s: %v, want %v", script, got, want)
		}
	}
}
