//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A tool is a program, set up in one of the ways in which it may do best.
type tool struct {
	name    string
	path    string
	options []string
	family  family
}

type family uint8

const (
	sgrep family = iota
	gnuGrep
	ripgrep
	ugrep
)

// findTools returns sgrep, which it builds unless it is given, and then each peer that there is.
func findTools(dir, program string, peers []string) ([]tool, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	if program == "" {
		program = filepath.Join(dir, "sgrep")
		build := exec.Command("go", "build", "-o", program, "github.com/sgrep/sgrep/cmd/sgrep")
		build.Stderr = os.Stderr
		if build.Run() != nil {
			return nil, fmt.Errorf("cannot build %s; run this from the repository", program)
		}
	}
	tools := []tool{{name: "sgrep", path: program}}
	for _, path := range peers {
		out, _ := exec.Command(path, "--version").Output() // no output, no peer
		switch words := strings.Fields(string(out)); {
		case len(words) < 4:
		case words[0] == "ripgrep":
			for _, mode := range []string{"--mmap", "--no-mmap"} {
				options := []string{"--no-config", "-uuu", "--no-heading", "--encoding=none", mode}
				tools = append(tools, tool{"ripgrep " + words[1] + " " + mode, path, options, ripgrep})
			}
		case words[0] == "ugrep":
			tools = append(tools, tool{name: "ugrep " + words[1], path: path, family: ugrep})
		case words[1] == "(GNU":
			tools = append(tools, tool{name: "GNU grep " + words[3], path: path, family: gnuGrep})
		}
	}
	return tools, nil
}

// canDo reports whether the tool has what a row needs.
func (t *tool) canDo(r row) bool {
	switch {
	case t.family == sgrep:
		return true
	case r.onlyRipgrep:
		return t.family == ripgrep
	}
	plain := r.corpus != gzipLog && r.corpus != zstdLog && !strings.ContainsRune(r.flags, gitignore)
	return plain || t.family != gnuGrep
}

// localeFor gives GNU grep its fastest locale, unless the row needs UTF-8.
func (t *tool) localeFor(r row) string {
	if t.family == gnuGrep && r.corpus != russianText {
		return "C"
	}
	return "C.UTF-8"
}

// arguments returns a row's flags and pattern in the tool's terms.
func (t *tool) arguments(r row, pattern string) []string {
	if r.own != nil && t.family == sgrep {
		return r.own
	}
	args := append([]string{}, t.options...)
	if (r.corpus == gzipLog || r.corpus == zstdLog) && t.family != sgrep {
		args = append(args, "-z")
	}
	for _, letter := range r.flags {
		switch {
		case letter == oneThread && t.family == gnuGrep:
		case letter == oneThread && t.family == ugrep:
			args = append(args, "-J1")
		case letter == oneThread:
			args = append(args, "-j1")
		case letter == colour:
			args = append(args, "--color=always")
		case letter == gitignore && t.family == ripgrep:
			args = append(args, "--ignore", "--no-require-git")
		case letter == gitignore && t.family == sgrep:
			args = append(args, "--gitignore")
		case letter == gitignore:
			args = append(args, "--ignore-files")
		case t.family != ripgrep || letter != 'r' && letter != 'E':
			args = append(args, "-"+string(letter))
		}
	}
	if t.family == ripgrep && strings.Contains(r.flags, "c") {
		args = append([]string{"--include-zero"}, args...)
	}
	return append(args, pattern)
}
