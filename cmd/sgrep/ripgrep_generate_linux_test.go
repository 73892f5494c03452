package main

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// The flags of generated command lines. A space parts two arguments, and one that is listed twice comes twice as often.
const (
	ripgrepPatternFlags = `-i, -i, -s, -S, --smart-case, -w, -w, -x, -v, -v, --no-invert-match, -F, --no-fixed-strings, -U, -U, --no-multiline,
		--multiline-dotall, --no-multiline-dotall, --crlf, --crlf, --no-crlf, --null-data, -P, --no-pcre2, --engine auto, --engine=default,
		--engine pcre2, --auto-hybrid-regex, --no-auto-hybrid-regex, --no-unicode, --unicode, --no-pcre2-unicode, --pcre2-unicode,
		--stop-on-nonmatch, -m1, -m 2, --max-count=3, -m0, -e return, --regexp=-x, -f ../patterns, --file ../no-patterns`

	ripgrepFileFlags = `--hidden, -., --no-hidden, -u, -uu, -uuu, --no-ignore, --ignore, --no-ignore-dot, --ignore-dot, --no-ignore-exclude,
		--ignore-exclude, --no-ignore-files, --ignore-files, --no-ignore-global, --ignore-global, --no-ignore-parent, --ignore-parent,
		--no-ignore-vcs, --ignore-vcs, --no-require-git, --require-git, --ignore-file ../extra-ignore, --ignore-file-case-insensitive,
		--no-ignore-file-case-insensitive, --no-ignore-messages, --ignore-messages, -L, --no-follow, --one-file-system, --no-one-file-system,
		-g *.go, -g !*.go, -g *.log, -g docs/**, -g !docs, --glob=*.{md,js}, -g !/data/, -g *.TXT, -g .*, --iglob *.MD, --iglob !*.GO,
		--glob-case-insensitive, --no-glob-case-insensitive, -tgo, -t md, -tall, --type=js, -Tgo, --type-not txt, -T all,
		--type-add own:*.bin -town, --type-add own:include:go,md -Town, --type-clear go, -d1, --max-depth 2, --maxdepth=0,
		--max-filesize 1K, --max-filesize=100, -a, -a, --no-text, --binary, --no-binary, -z, --no-search-zip, --pre ../upper, --no-pre,
		--pre ../upper --pre-glob *.md, -E latin1, -E utf-16le, --encoding none, -E utf-8, -E auto, --no-encoding,
		--sort path, --sortr path, --sort=modified, --sortr modified, --sort accessed, --sort-files`

	ripgrepOutputFlags = `-n, -n, -N, -H, -I, -b, --no-byte-offset, --column, --no-column, -o, -o, --heading, --no-heading, --vimgrep, -p, -0,
		--color always, --color=always, --color never, --color=ansi, --color auto, --colors match:fg:blue, --colors path:none,
		--colors line:style:bold, --colors column:bg:0x10,0x20,0x30, --colors highlight:bg:33, --colors match:style:nobold,
		-A1, -A=2, -B 1, --before-context=3, -C1, -C 2, -C0, --passthru, --passthrough, --context-separator ..., --context-separator=,
		--no-context-separator, --field-match-separator \t, --field-context-separator=+, --path-separator |, --trim, --no-trim,
		-M 30, --max-columns=80, -M0, -M 40 --max-columns-preview, --max-columns-preview, --no-max-columns-preview,
		-r X, -r <$0>, --replace=$1, -r ${name}$$, --replace=, --hyperlink-format vscode, --hyperlink-format=file://{host}{path}#{line},
		--hyperlink-format none, --hostname-bin pwd, -c, -c, --count-matches, --include-zero, --no-include-zero, -l, --files-without-match,
		--json, --json, --no-json, -q, --stats, --no-stats, --files, --line-buffered, --no-line-buffered, --block-buffered, --no-block-buffered`

	ripgrepGeneralFlags = `-j1, -j 2, --threads=0, --mmap, --no-mmap, --no-messages, --messages, --no-config, --dfa-size-limit 10M,
		--regex-size-limit=1G, --colour, -Y, --count=1, -A x, --max-filesize 1k, -tnone, --sort size, -g [, -f missing, -E none-such`
)

// ripgrepPatterns has one on each line.
const ripgrepPatterns = `error
error
foo
foo
Error
return
func
no such text
e.r
^func
^\s*//
[;{]$
^$
error$
^error
\bfoo\b
\Bar
\<err
\b{start}foo\b{end}
foo|error
err|error
(foo)[-_ ]?(bar)?
(?P<name>err)(or)?
\w+\(\)
\d+
\d{4}-\d\d
[[:upper:]]{3,}
[A-Z]\w*?r
\p{Cyrillic}+
\p{Han}
[^\x00-\x7F]+
[\w&&[^a-z_0-9]]{4}
привет
straße
é
(?i)ERROR
(?-u:\xff)
(?x) f o o
f.*o
o*
x?

\s+$
\t
a.b
a+b
-x
(foo)
error\n
\{\n\s+return
foo(?s:.){1,40}?error
\n\n
\r
\x00
\Aerror
error\z
foo(?=bar)
(o)\1
(
[a
a{2,1}
\y`

const ripgrepOperands = `., ./, docs, docs/, docs//, ./web, data, container, linked, link.md, build, debug.log, .hidden, .., -, missing,
	docs/prose.md, docs/prose.md, docs/crlf.txt, docs/utf16.txt, docs/unended.txt, docs/latin1.txt, errors/wrap.go,
	data/early.bin, data/second.bin, data/late.bin, data/prose.md.gz, data/large.txt`

// itemsOf cuts a list at each comma that white space follows.
func itemsOf(list string) []string {
	return strings.Split(strings.Join(strings.Fields(list), " "), ", ")
}

func generateRipgrepCase(rng *rand.Rand) *ripgrepCase {
	g := &generator{Rand: rng}
	someFlags := func(most int) (flags []string) {
		for range g.IntN(most + 1) {
			list := g.pick(ripgrepOutputFlags, ripgrepOutputFlags, ripgrepOutputFlags, ripgrepPatternFlags, ripgrepPatternFlags, ripgrepFileFlags, ripgrepFileFlags)
			if g.one(25) {
				list = ripgrepGeneralFlags
			}
			flags = append(flags, g.pick(itemsOf(list)...))
		}
		return flags
	}
	c := &ripgrepCase{
		flags:    someFlags(7),
		pattern:  g.pick(strings.Split(ripgrepPatterns, "\n")...),
		terminal: g.one(10),
		indexed:  g.one(3),
		bare:     g.one(2),
	}
	if g.one(8) {
		c.defaults = slices.DeleteFunc(someFlags(3), func(f string) bool { return strings.HasPrefix(f, "--sort") }) // which ripgrep is given anyway
	}
	for range g.IntN(3) {
		c.operands = append(c.operands, g.pick(itemsOf(ripgrepOperands)...))
	}
	if g.one(8) {
		c.stdin = g.pick("docs/prose.md", "docs/crlf.txt", "docs/utf16.txt", "docs/empty.txt", "data/second.bin")
	}
	if len(c.operands) == 0 && g.one(6) {
		c.dir = g.pick("web", "docs", "nested")
	}
	return c
}
