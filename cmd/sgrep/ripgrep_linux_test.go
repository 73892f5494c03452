package main

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/creack/pty"
)

var ripgrepCases = flag.Int("ripgrep-cases", 0, "how many command lines to compare with ripgrep; by default 40, or with -thorough 3000")

func needsRipgrep15(t *testing.T) {
	t.Helper()
	version := outcomeOf(command(t, "rg", "--version")).stdout
	if !strings.HasPrefix(version, "ripgrep 15.") || strings.Contains(version, "sgrep") {
		skipOutsideCI(t, "needs ripgrep 15 as the rg on the PATH; found %.30q", version)
	}
}

// TestAgainstRipgrep compares the output, messages and status of sgrep --rg with ripgrep's, on generated
// command lines in a repository. Case n depends only on n.
func TestAgainstRipgrep(t *testing.T) {
	needsRipgrep15(t)
	count := 40
	switch {
	case *ripgrepCases > 0:
		count = *ripgrepCases
	case *thorough:
		count = 3000
	case testing.Short():
		count = 10
	}
	repository := makeRepository(t)
	indexing := command(t, "sgrep", "--update-index", repository)
	indexing.Env = append(indexing.Env, "SGREP_INDEX="+indexOf(repository))
	if got := outcomeOf(indexing); got.status != 0 {
		t.Fatal(got)
	}
	var listed atomic.Int64
	forEachSeed(t, count, func(t *testing.T, scratch string, seed int) error {
		c := generateRipgrepCase(rand.New(rand.NewPCG(uint64(seed), 15)))
		var want, got outcome
		differs := func() bool {
			// Without --sort, ripgrep's order is left to chance.
			want = c.run(t, repository, scratch, "rg", "--sort=path")
			got = c.run(t, repository, scratch, "sgrep", "--rg")
			return got != want
		}
		if !differs() {
			return nil
		}
		c.shrink(differs)
		differs()
		if name := c.listedDifference(want, got); name != "" {
			t.Logf("case %d shows a listed difference (%s): %v", seed, name, c)
			listed.Add(1)
			return nil
		}
		return fmt.Errorf("%v\n%s", c, firstDifference(want, got))
	})
	t.Logf("%d of %d cases show a listed difference", listed.Load(), count)
	if listed.Load() > int64(2+count/50) {
		t.Error("that is more than one in fifty")
	}
}

func indexOf(repository string) string { return filepath.Join(repository, "../../index") }

// A ripgrepCase is a command line and its surroundings. A space in a flag parts two arguments.
type ripgrepCase struct {
	flags, defaults, operands []string
	pattern                   string
	bare                      bool   // whether the pattern is an operand, and so a path if a flag gives one too
	dir, stdin                string // in the repository, or nothing
	terminal                  bool   // whether the output goes to one
	indexed                   bool   // whether sgrep has an index of the repository
}

func (c *ripgrepCase) String() string {
	text := fmt.Sprintf("rg %q", c.args())
	for _, part := range [][2]string{{"in", c.dir}, {"with the input", c.stdin}, {"with the defaults", strings.Join(c.defaults, " ")}} {
		if part[1] != "" {
			text += fmt.Sprintf(" %s %s", part[0], part[1])
		}
	}
	if c.terminal {
		text += " on a terminal"
	}
	if c.indexed {
		text += " with an index"
	}
	return text
}

func (c *ripgrepCase) args() []string {
	args := strings.Fields(strings.Join(c.flags, " "))
	if c.bare {
		return slices.Concat(args, []string{"--", c.pattern}, c.operands)
	}
	return slices.Concat([]string{"-e", c.pattern}, c.operands, args)
}

// run runs a program with one argument before those of the case.
func (c *ripgrepCase) run(t *testing.T, repository, scratch, program, first string) outcome {
	t.Helper()
	cmd := command(t, program, append([]string{first}, c.args()...)...)
	cmd.Dir = filepath.Join(repository, c.dir)
	cmd.Env = append(cmd.Env, "HOME="+filepath.Dir(repository))
	if c.indexed {
		cmd.Env = append(cmd.Env, "SGREP_INDEX="+indexOf(repository))
	}
	if len(c.defaults) > 0 {
		path := filepath.Join(scratch, "defaults")
		writeFile(t, path, "# the defaults\n"+strings.ReplaceAll(strings.Join(c.defaults, "\n"), " ", "\n"))
		cmd.Env = append(cmd.Env, "RIPGREP_CONFIG_PATH="+path)
	}
	if c.stdin != "" {
		content, err := os.ReadFile(filepath.Join(repository, c.stdin))
		if err != nil {
			t.Fatal(err)
		}
		cmd.Stdin = bytes.NewReader(content)
	}
	if !c.terminal {
		return withoutChance(outcomeOf(cmd))
	}
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skipf("no terminal: %v", err)
	}
	defer screen.Close()
	var stderr strings.Builder
	cmd.Stdout = terminal
	cmd.Stderr = &stderr
	err = cmd.Start()
	terminal.Close()
	if err != nil {
		t.Fatal(err)
	}
	shown, _ := io.ReadAll(screen) // the end is an error on Linux
	status := exitStatus(cmd.Wait())
	return withoutChance(outcome{unescaped(string(shown)), stderr.String(), status})
}

// unescaped undoes what sgrep does to control characters for a terminal.
func unescaped(shown string) string {
	return escapeInOutput.ReplaceAllStringFunc(shown, func(escape string) string {
		text, _ := strconv.Unquote(`"` + escape + `"`) // the pattern takes only what it can read
		return text
	})
}

// shrink takes out of a case what it can while a condition holds, so that what is left shows the cause.
func (c *ripgrepCase) shrink(holds func() bool) {
	for _, change := range []func(){
		func() { c.terminal = false },
		func() { c.indexed = false },
		func() { c.stdin = "" },
		func() { c.dir = "" },
		func() { c.flags, c.defaults = slices.Concat(c.defaults, c.flags), nil },
		func() { c.pattern = "error" },
	} {
		before := *c
		change()
		if !holds() {
			*c = before
		}
	}
	for _, list := range []*[]string{&c.flags, &c.defaults, &c.operands} {
		*list = shrinkList(*list, func(rest []string) bool {
			*list = rest
			return holds()
		})
	}
}

var (
	escapeInOutput = regexp.MustCompile(`\\x[0-9a-f]{2}`)
	timesInOutput  = regexp.MustCompile(`"elapsed(_total)?":\{[^}]*\}|\d+\.\d{6} seconds`)

	// ripgrep says this only when it runs on one thread.
	operationInMessage = regexp.MustCompile(`IO error for operation on .*?: `)

	// sgrep has its own words for a fault in Perl's syntax.
	causeInMessage = regexp.MustCompile(`(PCRE2: error compiling pattern).*`)
)

// withoutChance leaves out times, and the parts of messages that are not meant to be the same.
func withoutChance(o outcome) outcome {
	if strings.Contains(o.stdout, `"elapsed`) || strings.Contains(o.stdout, " seconds total") {
		o.stdout = timesInOutput.ReplaceAllString(o.stdout, "TIME")
	}
	o.stderr = strings.ReplaceAll(o.stderr, "sgrep: ", "rg: ")
	o.stderr = strings.ReplaceAll(o.stderr, `\xff`, `\xFF`)
	o.stderr = operationInMessage.ReplaceAllString(o.stderr, "")
	o.stderr = causeInMessage.ReplaceAllString(o.stderr, "$1")
	return o
}
