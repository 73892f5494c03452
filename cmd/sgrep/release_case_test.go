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
	operands []string
	env      []string
	stdin    string // the name of an input, or nothing
	piped    bool   // whether it comes through a pipe, and not as the file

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
		return fmt.Sprintf("cat %s | %s", c.stdin, line)
	case c.stdin != "":
		return line + " <" + c.stdin
	}
	return line
}

// has reports whether one of the flags starts with one of the prefixes.
func (c releaseCase) has(prefixes ...string) bool {
	return len(c.without(prefixes...).flags) < len(c.flags)
}

// without returns the case without the flags that start with one of the prefixes.
func (c releaseCase) without(prefixes ...string) releaseCase {
	c.flags = slices.DeleteFunc(slices.Clone(c.flags), func(flag string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(flag, prefix) })
	})
	return c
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
	if c.stdin != "" {
		file := openFile(t, filepath.Join(dir, c.stdin), os.O_RDONLY)
		defer file.Close()
		cmd.Stdin = file
		if c.piped {
			cmd.Stdin = bufio.NewReader(file) // for anything but a file, exec makes a pipe
		}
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
		writeFile(t, filepath.Join(copied, name), c.rewrite(t, name, string(content)))
		return err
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

// listedCases are the uses that the generator does not make. Each prints something.
func listedCases() []releaseCase {
	small := map[string]string{"in": "abracadabra\nno\nabra\n"}
	return []releaseCase{
		{flags: []string{"--type-list"}},
		{flags: []string{"--trace", "--json"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"--trace", "--json", "--algorithm=bm"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"--follow", "-n", "-m2"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"--follow=new", "-c", "--timeout=0.1"}, operands: []string{"abra", "in"}, files: small},
		{flags: []string{"-m1"}, operands: []string{"abra", "in"}, files: small, appendTo: "in"},
		{flags: []string{"-c"}, operands: []string{"abra", "in"}, files: small, appendTo: "in"},
		{flags: []string{"-f-"}, operands: []string{"app.log"}, stdin: "patterns", piped: true},
		{operands: []string{"ERROR", "app.log", "-n"}, env: []string{"POSIXLY_CORRECT=1"}},
		{operands: strings.Fields("-rnA1 -m 2 --type go --replace x -M 20 -- ERROR tree")},
	}
}
