package filefilter

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
)

// fileTypes has a type on each line, in order: its name, and the globs for its files.
const fileTypes = `asm *.s *.S *.asm
c *.c *.h
clojure *.clj *.cljs *.cljc *.edn
cmake *.cmake CMakeLists.txt
config *.cfg *.conf *.config *.ini
cpp *.cpp *.cc *.cxx *.C *.hpp *.hh *.hxx *.h *.inl
csharp *.cs
css *.css *.scss *.sass *.less
csv *.csv *.tsv
dart *.dart
docker Dockerfile Dockerfile.* *.dockerfile Containerfile
elixir *.ex *.exs
erlang *.erl *.hrl
go *.go
haskell *.hs *.lhs
html *.html *.htm
java *.java
js *.js *.jsx *.mjs *.cjs *.vue
json *.json *.jsonl *.ndjson
kotlin *.kt *.kts
log *.log *.log.*
lua *.lua
make Makefile makefile GNUmakefile Makefile.* *.mk *.mak
markdown *.md *.markdown
md *.md *.markdown
ocaml *.ml *.mli
perl *.pl *.pm *.t
php *.php
proto *.proto
py *.py *.pyi
python *.py *.pyi
r *.R *.r *.Rmd
rst *.rst
ruby *.rb *.gemspec Gemfile Rakefile
rust *.rs
scala *.scala *.sbt
sh *.sh *.bash *.zsh .bashrc .profile .zshrc
sql *.sql
swift *.swift
tex *.tex *.sty *.bib
tf *.tf *.tfvars
toml *.toml
ts *.ts *.tsx *.mts *.cts
txt *.txt
xml *.xml *.xsd *.xsl
yaml *.yaml *.yml
zig *.zig
`

// Types are a set of file types, such as go and py.
type Types struct{ rules glob.Rules }

func (t *Types) has(name string) bool { return t.rules.Match(glob.Path{}, name, false) == glob.Matched }

// Add adds the built-in type with the given name.
func (t *Types) Add(name string) error { return t.AddFrom(nil, name) }

// AddFrom adds the type with the given name, which the user may have defined or extended.
func (t *Types) AddFrom(own TypeTable, name string) error {
	globs, err := own.globsOf(name)
	for _, pattern := range globs {
		t.rules.Add(pattern)
	}
	return err
}

// A TypeTable has the globs that a user has added to each type.
type TypeTable map[string][]string

func (t TypeTable) globsOf(name string) (globs []string, _ error) {
	for line := range strings.Lines(fileTypes) {
		if fields := strings.Fields(line); fields[0] == name {
			globs = fields[1:]
		}
	}
	globs = append(globs, t[name]...)
	if globs == nil {
		return nil, fmt.Errorf("unknown file type '%s'", name)
	}
	return globs, nil
}

// Define adds to a type, as NAME:GLOB or as NAME:include:TYPE,TYPE.
func (t TypeTable) Define(definition string) error {
	name, text, _ := strings.Cut(definition, ":")
	if name == "" || text == "" || strings.ContainsAny(name, "*. ") {
		return errors.New("it must be NAME:GLOB, such as web:*.{html,css}, or NAME:include:TYPE,TYPE")
	}
	if others, includes := strings.CutPrefix(text, "include:"); includes {
		for other := range strings.SplitSeq(others, ",") {
			globs, err := t.globsOf(other)
			if err != nil {
				return err
			}
			t[name] = append(t[name], globs...)
		}
		return nil
	}
	if strings.Contains(text, "/") || strings.HasPrefix(text, "!") {
		return errors.New("a type goes by the names of files, so its glob cannot have a slash or be negated")
	}
	t[name] = append(t[name], glob.Expand(text)...)
	return new(Globs).Add(text)
}

// TypeNames returns the names of the built-in file types.
func TypeNames() (names []string) {
	for line := range strings.Lines(fileTypes) {
		names = append(names, strings.Fields(line)[0])
	}
	return names
}

// Write writes a line for each file type, with its globs.
func (t TypeTable) Write(w io.Writer) {
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(TypeNames(), maps.Keys(t))))) {
		globs, _ := t.globsOf(name) // it is known
		fmt.Fprintf(w, "%s: %s\n", name, strings.Join(globs, ", "))
	}
}
