package filefilter

import (
	"fmt"
	"io"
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

func (t *Types) has(name string) bool { return t.rules.Match(nil, name, false) == glob.Matched }

// Add adds the type with the given name.
func (t *Types) Add(name string) error {
	for line := range strings.Lines(fileTypes) {
		if fields := strings.Fields(line); fields[0] == name {
			for _, pattern := range fields[1:] {
				t.rules.Add(pattern)
			}
			return nil
		}
	}
	return fmt.Errorf("unknown file type '%s'", name)
}

// TypeNames returns the names of all file types.
func TypeNames() (names []string) {
	for line := range strings.Lines(fileTypes) {
		names = append(names, strings.Fields(line)[0])
	}
	return names
}

// WriteTypes writes a line for each file type, with its globs.
func WriteTypes(w io.Writer) {
	for line := range strings.Lines(fileTypes) {
		fields := strings.Fields(line)
		fmt.Fprintf(w, "%s: %s\n", fields[0], strings.Join(fields[1:], ", "))
	}
}
