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
	locale  string
	ripgrep bool
}

// findTools builds sgrep, and returns it and then each peer that there is.
func findTools(dir string, peers []string) ([]tool, error) {
	const utf8 = "C.UTF-8"
	sgrep := filepath.Join(dir, "sgrep")
	build := exec.Command("go", "build", "-o", sgrep, "github.com/sgrep/sgrep/cmd/sgrep")
	if build.Stderr = os.Stderr; build.Run() != nil {
		return nil, fmt.Errorf("cannot build %s; run this from the repository", sgrep)
	}
	tools := []tool{{name: "sgrep", path: sgrep, locale: utf8}}
	for _, path := range peers {
		out, _ := exec.Command(path, "--version").Output() // no output, no peer
		switch words := strings.Fields(string(out)); {
		case len(words) < 4:
		case words[0] == "ripgrep":
			for _, mode := range []string{"--mmap", "--no-mmap"} {
				options := []string{"--no-config", "-uuu", "--no-heading", "--encoding=none", mode}
				tools = append(tools, tool{"ripgrep " + words[1] + " " + mode, path, options, utf8, true})
			}
		case words[0] == "ugrep":
			tools = append(tools, tool{name: "ugrep " + words[1], path: path, locale: utf8})
		case words[1] == "(GNU":
			// The patterns are ASCII, and this is its fastest locale.
			tools = append(tools, tool{name: "GNU grep " + words[3], path: path, locale: "C"})
		}
	}
	return tools, nil
}

// canDo reports whether the tool has what a row needs.
func (t *tool) canDo(r row) bool {
	plain := r.corpus != gzipLog && r.corpus != zstdLog && !strings.ContainsRune(r.flags, gitignore)
	return plain || !strings.HasPrefix(t.name, "GNU")
}

// arguments returns a row's flags and pattern in the tool's terms.
func (t *tool) arguments(r row, pattern string) []string {
	args := append([]string{}, t.options...)
	if (r.corpus == gzipLog || r.corpus == zstdLog) && t.name != "sgrep" {
		args = append(args, "-z")
	}
	for _, letter := range r.flags {
		switch {
		case letter == gitignore && t.ripgrep:
			args = append(args, "--ignore", "--no-require-git")
		case letter == gitignore && t.name == "sgrep":
			args = append(args, "--gitignore")
		case letter == gitignore:
			args = append(args, "--ignore-files")
		case !t.ripgrep || letter != 'r' && letter != 'E':
			args = append(args, "-"+string(letter))
		}
	}
	if t.ripgrep && strings.Contains(r.flags, "c") {
		args = append([]string{"--include-zero"}, args...)
	}
	return append(args, pattern)
}
