//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A releaseCase is a command line to run in the directory of releaseInputs.
type releaseCase struct {
	flags    []string // one flag in each, with its value: -m1, --include=*.log
	defaults []string // the lines of a file of defaults, in the same form
	operands []string
	env      []string
	stdin    string // the name of an input, or nothing
	piped    bool   // whether it comes through a pipe, and not as the file

	// statusOnly leaves out an output whose wording may change.
	statusOnly bool

	// files, if there are any, are the inputs in place of releaseInputs.
	files map[string]string
	// appendTo names one of files as standard output. What is added to it counts as the output.
	appendTo string
	// rewrite, if set, changes each input, in a copy of them all.
	rewrite func(t *testing.T, name, content string) string
}

// String returns the case as a shell command.
func (c releaseCase) String() string {
	words := append(slices.Clone(c.env), "sgrep")
	for _, arg := range slices.Concat(c.flags, c.operands) {
		words = append(words, "'"+strings.ReplaceAll(arg, "'", `'\''`)+"'")
	}
	if c.appendTo != "" {
		words = append(words, ">>"+c.appendTo)
	}
	line := strings.Join(words, " ")
	switch {
	case c.piped:
		line = fmt.Sprintf("cat %s | %s", c.stdin, line)
	case c.stdin != "":
		line += " <" + c.stdin
	}
	if c.defaults != nil {
		line += fmt.Sprintf(" # with the defaults %q", c.defaults)
	}
	return line
}

// has reports whether one of the flags or defaults starts with one of the prefixes.
func (c releaseCase) has(prefixes ...string) bool {
	return slices.ContainsFunc(slices.Concat(c.defaults, c.flags), startsWith(prefixes))
}

// reads reports whether one of the named inputs is an operand, or standard input.
func (c releaseCase) reads(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return name == c.stdin || slices.Contains(c.operands, name) })
}

// with returns the case with more flags at the end.
func (c releaseCase) with(flags ...string) releaseCase {
	c.flags = slices.Concat(c.flags, flags)
	return c
}

// without returns the case without the flags and defaults that start with one of the prefixes.
func (c releaseCase) without(prefixes ...string) releaseCase {
	c.flags = slices.DeleteFunc(slices.Clone(c.flags), startsWith(prefixes))
	c.defaults = slices.DeleteFunc(slices.Clone(c.defaults), startsWith(prefixes))
	return c
}

// replacing returns the case with one text in place of another, in its flags and defaults.
func (c releaseCase) replacing(text, replacement string) releaseCase {
	c.flags = slices.Clone(c.flags)
	c.defaults = slices.Clone(c.defaults)
	for _, flags := range [][]string{c.flags, c.defaults} {
		for i, flag := range flags {
			flags[i] = strings.ReplaceAll(flag, text, replacement)
		}
	}
	return c
}

// rewriting returns the case with a further change to each input.
func (c releaseCase) rewriting(change func(t *testing.T, name, content string) string) releaseCase {
	earlier := c.rewrite
	c.rewrite = func(t *testing.T, name, content string) string {
		if earlier != nil {
			content = earlier(t, name, content)
		}
		return change(t, name, content)
	}
	return c
}

func startsWith(prefixes []string) func(flag string) bool {
	return func(flag string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(flag, prefix) })
	}
}

func (c releaseCase) run(t *testing.T, program, dir string) outcome {
	t.Helper()
	if c.files != nil {
		dir = writeTree(t, c.files)
	}
	if c.rewrite != nil {
		dir = c.rewritten(t, dir)
	}
	cmd := command(t, program, slices.Concat(c.flags, c.operands)...)
	cmd.Dir = dir
	cmd.Env = slices.Concat(cmd.Env, []string{"TZ=UTC", "HOME=" + dir}, c.env)
	if c.defaults != nil {
		path := filepath.Join(t.TempDir(), "defaults")
		writeFile(t, path, strings.Join(c.defaults, "\n"))
		cmd.Env = append(cmd.Env, "SGREP_CONFIG="+path)
	}
	if c.stdin != "" {
		file := openFile(t, filepath.Join(dir, c.stdin), os.O_RDONLY)
		defer file.Close()
		cmd.Stdin = file
		if c.piped {
			cmd.Stdin = bufio.NewReader(file) // for anything but a file, exec makes a pipe
		}
	}
	if c.statusOnly {
		got := outcomeOf(cmd)
		got.stdout = ""
		return got
	}
	if c.appendTo == "" {
		return outcomeOf(cmd)
	}

	output := openFile(t, filepath.Join(dir, c.appendTo), os.O_WRONLY|os.O_APPEND)
	defer output.Close()
	var stderr strings.Builder
	cmd.Stdout = output
	cmd.Stderr = &stderr
	status := exitStatus(cmd.Run())
	content, err := os.ReadFile(output.Name())
	if err != nil {
		t.Fatal(err)
	}
	return outcome{strings.TrimPrefix(string(content), c.files[c.appendTo]), stderr.String(), status}
}

func (c releaseCase) rewritten(t *testing.T, dir string) (copied string) {
	t.Helper()
	copied = t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		writeFile(t, filepath.Join(copied, name), c.rewrite(t, name, string(content)))
		return os.Chtimes(filepath.Join(copied, name), info.ModTime(), info.ModTime())
	})
	if err != nil {
		t.Fatal(err)
	}
	return copied
}

func openFile(t *testing.T, path string, mode int) *os.File {
	t.Helper()
	file, err := os.OpenFile(path, mode, 0)
	if err != nil {
		t.Fatal(err)
	}
	return file
}
