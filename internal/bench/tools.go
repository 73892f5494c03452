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
	ripgrep bool
}

// findTools returns sgrep, which it builds unless it is given, and then each peer that there is.
func findTools(dir, sgrep string, peers []string) ([]tool, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	if sgrep == "" {
		sgrep = filepath.Join(dir, "sgrep")
		build := exec.Command("go", "build", "-o", sgrep, "github.com/sgrep/sgrep/cmd/sgrep")
		if build.Stderr = os.Stderr; build.Run() != nil {
			return nil, fmt.Errorf("cannot build %s; run this from the repository", sgrep)
		}
	}
	tools := []tool{{name: "sgrep", path: sgrep}}
	for _, path := range peers {
		out, _ := exec.Command(path, "--version").Output() // no output, no peer
		switch words := strings.Fields(string(out)); {
		case len(words) < 4:
		case words[0] == "ripgrep":
			for _, mode := range []string{"--mmap", "--no-mmap"} {
				options := []string{"--no-config", "-uuu", "--no-heading", "--encoding=none", mode}
				tools = append(tools, tool{"ripgrep " + words[1] + " " + mode, path, options, true})
			}
		case words[0] == "ugrep":
			tools = append(tools, tool{name: "ugrep " + words[1], path: path})
		case words[1] == "(GNU":
			tools = append(tools, tool{name: "GNU grep " + words[3], path: path})
		}
	}
	return tools, nil
}

// canDo reports whether the tool has what a row needs.
func (t *tool) canDo(r row) bool {
	switch {
	case t.name == "sgrep":
		return true
	case r.onlyRipgrep:
		return t.ripgrep
	}
	plain := r.corpus != gzipLog && r.corpus != zstdLog && !strings.ContainsRune(r.flags, gitignore)
	return plain || !t.gnu()
}

func (t *tool) gnu() bool { return strings.HasPrefix(t.name, "GNU") }

// localeFor gives GNU grep its fastest locale, unless the row needs UTF-8.
func (t *tool) localeFor(r row) string {
	if t.gnu() && r.corpus != russianText {
		return "C"
	}
	return "C.UTF-8"
}

// arguments returns a row's flags and pattern in the tool's terms.
func (t *tool) arguments(r row, pattern string) []string {
	if r.own != nil && t.name == "sgrep" {
		return r.own
	}
	args := append([]string{}, t.options...)
	if (r.corpus == gzipLog || r.corpus == zstdLog) && t.name != "sgrep" {
		args = append(args, "-z")
	}
	for _, letter := range r.flags {
		switch {
		case letter == oneThread && t.gnu():
		case letter == oneThread && strings.HasPrefix(t.name, "ugrep"):
			args = append(args, "-J1")
		case letter == oneThread:
			args = append(args, "-j1")
		case letter == colour:
			args = append(args, "--color=always")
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
