package hint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// isMissing reports whether an operand names no input.
func isMissing(o Operand) bool {
	_, err := os.Lstat(o.Text)
	return errors.Is(err, fs.ErrNotExist) && o.Text != "-" && !network.IsURL(o.Text)
}

// valueAsOperand is for --top 5, as a value that may be left out must follow an =.
func valueAsOperand(c *Command) string {
	pattern, _ := c.pattern()
	for _, f := range c.Flags {
		if next, ok := c.operandAt(f.At + 1); f.Bare && ok && c.looksLikeValue(f.Long, next.Text) && (next == pattern || isMissing(next)) {
			return fmt.Sprintf("%s: write --%s=%s", c.takenAs(next), f.Long, quote(next.Text))
		}
	}
	return ""
}

func (c *Command) looksLikeValue(long, text string) bool {
	switch long {
	case "top":
		return isNumber(text)
	case "fuzzy":
		return isNumber(text) && len(text) == 1
	case "histogram":
		_, isStep := stamp.ParseAge(text)
		return isStep
	case "color":
		return text == "always" || text == "never" || text == "auto"
	case "follow":
		return text == "new" || text == "all"
	case "hyperlink":
		return text == "vscode" || strings.Contains(text, "{path}")
	case "record":
		return strings.HasPrefix(text, "^") && slices.ContainsFunc(c.inputs(), isMissing)
	}
	return false
}

// timeInSeveralWords is for --since 2026-03-01 14:00, and --since 2 hours ago.
func timeInSeveralWords(c *Command) string {
	for _, f := range c.Flags {
		if f.Long != "since" && f.Long != "until" {
			continue
		}
		after := f.At + 1
		if !strings.Contains(c.Args[f.At], "=") {
			after++
		}
		first, _ := c.operandAt(after)
		second, _ := c.operandAt(after + 1)
		text := f.Value + " " + first.Text
		switch {
		case second.Text == "ago":
			text += " ago"
		case first.Text != "ago" && !strings.Contains(first.Text, ":"):
			continue
		}
		if _, _, err := stamp.ParseBound(text, time.Now()); err == nil {
			return fmt.Sprintf("%s: write --%s %s", c.takenAs(first), f.Long, quote(text))
		}
	}
	return ""
}

// fileAsPattern is for --where level=error app.log.
func fileAsPattern(c *Command) string {
	pattern, ok := c.pattern()
	if !ok || !c.AsksLog {
		return ""
	}
	isTree := len(c.Operands) == 1 && c.has("recursive", "dereference-recursive") && isDirectory(pattern.Text)
	if !isTree && !isFile(pattern.Text) {
		return ""
	}
	return c.takenAs(pattern) + ": give '' first" + c.asIn(slices.Insert(slices.Clone(c.Args), pattern.At, ""))
}

// waitingForKeyboard is for those who expect the working directory to be searched, or have left out the pattern.
func waitingForKeyboard(c *Command) string {
	if !c.Keyboard || len(c.inputs()) > 0 || len(c.Plan.Sources) != 1 {
		return ""
	}
	if _, isStdin := c.Plan.Sources[0].(source.Inherited); !isStdin {
		return ""
	}
	pattern, ok := c.pattern()
	switch {
	case ok && isFile(pattern.Text):
		return c.takenAs(pattern) + ", so standard input is read: give a pattern first, or '' for all lines"
	case len(c.typedPatterns()) == 0 && c.AsksLog:
		return "reading standard input: to read a file, give '' and its name"
	}
	return "reading standard input: name a file, or give -r to search this directory"
}

// directoryOperand is for a directory without -r.
func directoryOperand(c *Command) string {
	if c.Plan.Files.Directories != filefilter.ReadDirectories || c.has("directories", "no-messages", "files") {
		return ""
	}
	for _, o := range c.inputs() {
		if isDirectory(o.Text) {
			return "to search a directory, give -r" + c.asIn(slices.Concat([]string{"-r"}, c.Args))
		}
	}
	return ""
}

// missingOperand is for an operand that was not meant as the name of a file.
func missingOperand(c *Command) string {
	inputs := c.inputs()
	if len(inputs) == 0 || !isMissing(inputs[0]) || c.has("no-messages") {
		return ""
	}
	missing := inputs[0]
	pattern, hasPattern := c.pattern()
	switch dir, name := filepath.Split(missing.Text); {
	case hasPattern && len(inputs) == 1 && (isFile(pattern.Text) || isDirectory(pattern.Text)) && dir == "":
		args := slices.Clone(c.Args)
		args[pattern.At], args[missing.At] = missing.Text, pattern.Text
		return "the pattern comes before the files" + c.asIn(args)
	case strings.Contains(name, "*") && (dir == "" || isDirectory(dir)):
		return fmt.Sprintf("a glob is no file: to search the files of a tree by name, give -r --include=%s", quote(name))
	case hasPattern && pattern.Text != "" && !strings.ContainsAny(missing.Text, "./") && slices.ContainsFunc(inputs[1:], func(o Operand) bool { return !isMissing(o) }):
		first, second := quote(pattern.Text), quote(missing.Text)
		return fmt.Sprintf("%s: write %s for the phrase, -e %s -e %s for either, or %[3]s --and %[4]s for both",
			c.takenAs(missing), quote(pattern.Text+" "+missing.Text), first, second)
	}
	return ""
}
