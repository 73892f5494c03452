//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A tool is a program, set up in one of the ways in which it may do best.
type tool struct {
	name    string
	path    string
	family  family
	options []string
	locale  string
	env     []string
	prepare func() error // if set, it is called before each run, and not timed
	noPerl  bool         // whether its own engine gets the patterns that are meant for PCRE2
}

type family uint8

const (
	sgrep family = iota
	gnuGrep
	ripgrep
	ugrep
	shell // a pipeline, whose options are all that it needs
)

const utf8Locale = "C.UTF-8"

// String names the tool and its setting.
func (t *tool) String() string {
	words := append([]string{t.name}, t.options...)
	if t.locale != utf8Locale {
		words = append(words, "in the "+t.locale+" locale")
	}
	if t.noPerl {
		words = append(words, "without -P")
	}
	return strings.Join(words, " ")
}

// findTools returns sgrep, which it builds unless it is given, and then each peer that there is. It names the others.
func findTools(dir, program string, peers []string) (_ []tool, missing []string, _ error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, nil, err
	}
	if program == "" {
		program = filepath.Join(dir, "sgrep")
		if err := runIn("", "go", "build", "-o", program, "github.com/sgrep/sgrep/cmd/sgrep"); err != nil {
			return nil, nil, fmt.Errorf("cannot build sgrep; run this from the repository: %w", err)
		}
	}
	tools := []tool{{name: "sgrep", path: program, locale: utf8Locale}}
	for _, path := range peers {
		out, _ := exec.Command(path, "--version").Output() // no output, no peer
		if words := strings.Fields(string(out)); len(words) >= 4 {
			tools = append(tools, settingsOf(path, words)...)
		} else {
			missing = append(missing, path)
		}
	}
	return tools, missing, nil
}

// settingsOf returns a tool for each setting of the program whose version has the given words.
// A setting that changes the result of a row does not count there.
func settingsOf(path string, version []string) (tools []tool) {
	t := tool{name: version[0] + " " + version[1], path: path, locale: utf8Locale}
	add := func(options ...string) {
		t.options = options
		tools = append(tools, t)
	}
	switch {
	case version[0] == "ripgrep":
		t.family = ripgrep
		for _, t.noPerl = range []bool{false, true} {
			for _, maps := range []string{"--no-mmap", "--mmap"} {
				add(maps)
				add(maps, "--no-unicode")
			}
		}
	case version[0] == "ugrep":
		t.family = ugrep
		add()
		add("-U")
	case version[1] == "(GNU":
		t.name = "GNU grep " + version[3]
		t.family = gnuGrep
		for _, t.locale = range []string{"C", utf8Locale} {
			add()
		}
	case version[0] == "sgrep":
		t.name = "the other sgrep"
		add()
	}
	return tools
}

// canDo reports whether the tool has what a row needs.
func (t *tool) canDo(r row) bool {
	switch {
	case t.family == sgrep, t.family == shell:
		return true
	case t.noPerl && !strings.Contains(r.flags, "P"):
		return false
	case r.fuzzy():
		return t.family == ugrep
	case r.onlyRipgrep, strings.ContainsRune(r.flags, multiline):
		return t.family == ripgrep
	}
	plain := !r.corpus.compressed() && !r.corpus.utf16()
	return plain || t.family != gnuGrep
}

// arguments returns a row's flags and pattern in the tool's terms.
func (t *tool) arguments(r row, pattern string) []string {
	args := slices.Clone(t.options)
	if t.family == shell {
		return args
	}
	if r.own != nil && t.family == sgrep {
		return append(args, r.own...)
	}
	if t.family == ripgrep {
		args = append(args, "--no-config", "-uuu", "--no-heading", "--include-zero")
		if !r.corpus.utf16() {
			args = append(args, "--encoding=none")
		}
	}
	if r.corpus.compressed() && t.family != sgrep {
		args = append(args, "-z")
	}
	for _, letter := range r.flags {
		args = append(args, t.spell(letter)...)
	}
	return append(args, pattern)
}

func (t *tool) spell(letter rune) []string {
	switch {
	case letter == oneThread && t.family == gnuGrep:
		return nil
	case letter == oneThread && t.family == ugrep:
		return []string{"-J1"}
	case letter == oneThread:
		return []string{"-j1"}
	case letter == multiline:
		return []string{"--multiline"}
	case letter == oneEdit:
		return []string{"--fuzzy=1"}
	case letter == twoEdits:
		return []string{"--fuzzy=2"}
	case letter == colour:
		return []string{"--color=always"}
	case t.family == ripgrep && letter == 'E': // its own engine, or PCRE2 for a back-reference
		return []string{"--engine=auto"}
	case t.family == ripgrep && letter == 'r', t.noPerl && letter == 'P':
		return nil
	}
	return []string{"-" + string(letter)}
}
