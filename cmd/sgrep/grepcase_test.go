package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/tools/refgrep"
)

// A grepCase is a command line and its inputs, which are in the files in0, in1…
// The first is also standard input.
type grepCase struct {
	locale, colours, syntax           string
	flags, patterns, operands, inputs []string
}

func (c *grepCase) String() string {
	return fmt.Sprintf("LC_ALL=%s GREP_COLORS=%q %q on %q", c.locale, c.colours, c.args(), c.inputs)
}

func (c *grepCase) args() []string {
	args := append([]string{c.syntax}, c.flags...)
	for _, pattern := range c.patterns {
		args = append(args, "-e", pattern)
	}
	return append(args, c.operands...)
}

func (c *grepCase) files() map[string]string {
	files := map[string]string{}
	for i, input := range c.inputs {
		files[fmt.Sprint("in", i)] = input
	}
	return files
}

func (c *grepCase) run(t *testing.T, dir, program string, args ...string) outcome {
	t.Helper()
	for name, content := range c.files() {
		if slices.Contains(c.operands, name) {
			writeFile(t, filepath.Join(dir, name), content)
		}
	}
	cmd := command(t, program, append(args, c.args()...)...)
	cmd.Dir = dir
	cmd.Stdin = strings.NewReader(c.inputs[0])
	cmd.Env = append(cmd.Env, "LC_ALL="+c.locale, "GREP_COLORS="+c.colours)
	return outcomeOf(cmd)
}

func (c *grepCase) gnu(t *testing.T, dir string) outcome { return c.run(t, dir, "grep") }

func (c *grepCase) sgrep(t *testing.T, dir string) outcome { return c.run(t, dir, "sgrep", "-U") }

func (c *grepCase) reference() (outcome, error) {
	cmd := refgrep.Command{Args: c.args(), UTF8: c.locale != "C", Colours: c.colours, Stdin: c.inputs[0], Files: c.files()}
	stdout, status, err := cmd.Run()
	return outcome{stdout: stdout, status: status}, err
}

// confirmed reports whether the reference has an answer, and it is sgrep's.
func (c *grepCase) confirmed(t *testing.T, dir string) bool {
	want, err := c.reference()
	return err == nil && c.sgrep(t, dir).sameAnswer(want)
}

func (c *grepCase) gnuDiffersFromReference(t *testing.T, dir string) bool {
	want, err := c.reference()
	return err == nil && !c.gnu(t, dir).sameAnswer(want)
}

// failure shows the case with all three answers.
func (c *grepCase) failure(t *testing.T, dir, reason string) error {
	reference, err := c.reference()
	answer := reference.String()
	if err != nil {
		answer = err.Error()
	}
	return fmt.Errorf("%s\n%v\n GNU grep: %v\n    sgrep: %v\nreference: %s", reason, c, c.gnu(t, dir), c.sgrep(t, dir), answer)
}

// shrink takes out of a case what it can while a condition holds, so that what
// is left shows the cause.
func (c *grepCase) shrink(holds func() bool) {
	c.operands = shrinkList(c.operands, func(rest []string) bool {
		c.operands = rest
		return holds()
	})
	c.flags = shrinkList(c.flags, func(rest []string) bool {
		c.flags = rest
		return holds()
	})
	c.patterns = shrinkList(c.patterns, func(rest []string) bool {
		c.patterns = rest
		return len(rest) > 0 && holds()
	})
	for i := range c.inputs {
		chars := shrinkList(strings.Split(c.inputs[i], ""), func(rest []string) bool {
			c.inputs[i] = strings.Join(rest, "")
			return holds()
		})
		c.inputs[i] = strings.Join(chars, "")
	}
}

// shrinkList drops ever shorter runs of items, where the condition holds without them.
func shrinkList(items []string, holds func(rest []string) bool) []string {
	for size := len(items); size > 0; size = min(size-1, (size+2)/3) {
		for at := 0; at < len(items); {
			rest := slices.Concat(items[:at], items[min(at+size, len(items)):])
			if holds(rest) {
				items = rest
			} else {
				at += size
			}
		}
	}
	return items
}
