package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

var (
	cases     = flag.Int("cases", 1500, "how many cases to compare with GNU grep")
	firstCase = flag.Int("first", 0, "the seed of the first of them")
)

// caseCount is less in the short runs: under the race detector, a process starts slowly.
func caseCount() int {
	if testing.Short() {
		return *cases / 15
	}
	return *cases
}

// TestAgainstGNUGrep compares the output and status of sgrep -U with GNU grep's,
// on generated patterns, flags and inputs. Case n depends only on n.
func TestAgainstGNUGrep(t *testing.T) {
	if version := outcomeOf(command(t, "grep", "--version")).stdout; !strings.HasPrefix(version, "grep (GNU grep) 3.8\n") {
		t.Skipf("needs GNU grep 3.8, as other versions differ in corners; found %.30q", version)
	}
	workers := runtime.GOMAXPROCS(0)
	for worker := range workers {
		t.Run(fmt.Sprint("worker", worker), func(t *testing.T) {
			t.Parallel()
			dir, failures := t.TempDir(), 0
			for n := *firstCase + worker; n < *firstCase+caseCount() && failures < 100; n += workers {
				c := generateCase(rand.New(rand.NewPCG(uint64(n), 0)))
				if !c.differs(t, dir) {
					continue
				}
				c.shrink(t, dir)
				if defect := c.gnuDefect(t, dir); defect != "" {
					t.Logf("case %d is GNU grep's fault (%s): %s %q on %q", n, defect, c.locale, c.args(), c.inputs)
					continue
				}
				failures++
				t.Errorf("case %d: %s %q on %q\n GNU: %v\nours: %v", n, c.locale, c.args(), c.inputs, c.run(t, dir, "grep"), c.run(t, dir, "sgrep", "-U"))
			}
		})
	}
}

// A grepCase is a command line and its inputs, which are in the files in0, in1…
// The first is also standard input.
type grepCase struct {
	locale, colours, syntax           string
	flags, patterns, operands, inputs []string
}

func (c *grepCase) args() []string {
	args := append([]string{c.syntax}, c.flags...)
	for _, pattern := range c.patterns {
		args = append(args, "-e", pattern)
	}
	return append(args, c.operands...)
}

func (c *grepCase) run(t *testing.T, dir, program string, args ...string) outcome {
	t.Helper()
	cmd := command(t, program, append(args, c.args()...)...)
	cmd.Dir, cmd.Stdin = dir, strings.NewReader(c.inputs[0])
	cmd.Env = append(cmd.Env, "LC_ALL="+c.locale, "GREP_COLORS="+c.colours)
	return outcomeOf(cmd)
}

func (c *grepCase) differs(t *testing.T, dir string) bool {
	t.Helper()
	for i, input := range c.inputs {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint("in", i)), []byte(input), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want, got := c.run(t, dir, "grep"), c.run(t, dir, "sgrep", "-U")
	return got.stdout != want.stdout || got.status != want.status
}

// shrink takes out of a case what it can while the two still differ, so that
// what is left shows the cause.
func (c *grepCase) shrink(t *testing.T, dir string) {
	t.Helper()
	stillDiffers := func() bool { return len(c.patterns) > 0 && c.differs(t, dir) }
	for _, list := range []*[]string{&c.operands, &c.flags, &c.patterns} {
		for i := len(*list) - 1; i >= 0; i-- {
			whole := *list
			if *list = slices.Concat(whole[:i], whole[i+1:]); !stillDiffers() {
				*list = whole
			}
		}
	}
	for i := range c.inputs {
		for size := len(c.inputs[i]); size > 0; size /= 3 {
			for at := 0; ; {
				whole, chars := c.inputs[i], strings.Split(c.inputs[i], "")
				if at >= len(chars) {
					break
				}
				if c.inputs[i] = strings.Join(slices.Delete(chars, at, min(at+size, len(chars))), ""); !stillDiffers() {
					c.inputs[i], at = whole, at+size
				}
			}
			if size == 2 {
				size = 3 // end with single characters
			}
		}
	}
	stillDiffers() // leave the files as the case has them
}
