package function

import (
	"bytes"
	"path"
	"slices"
	"strings"
)

// A blockStyle is what ends the body of a function.
type blockStyle uint8

const (
	byBraces blockStyle = iota
	byIndentation
	byKeyword // end
)

// A language is what must be known of one to find its scopes.
type language struct {
	extensions   string // or whole names
	interpreters string // as the first line of a script names them, without a version

	// head tells what a line starts, if anything. It gets the line without its indentation and its comment.
	head   func(code []byte, within kind, indent int) kind
	blocks blockStyle

	comment                  string  // that ends with its line
	commentStart, commentEnd string  // of one that may take several, if it starts a line
	quotes                   []quote // or nil, if strings cannot be told from code without a parser
	preprocessed             bool
	hereDocuments            bool
}

var languages = [...]language{
	{
		extensions: "c h cc cpp cxx c++ hh hpp hxx h++ inl ipp tcc cu cuh",
		head:       cHead, comment: "//", commentStart: "/*", commentEnd: "*/", quotes: cQuotes, preprocessed: true,
	},
	{extensions: "go", head: goHead, comment: "//", commentStart: "/*", commentEnd: "*/", quotes: goQuotes},
	{extensions: "rs", head: rustHead, comment: "//", commentStart: "/*", commentEnd: "*/", quotes: rustQuotes},
	{extensions: "java", head: javaHead, comment: "//", commentStart: "/*", commentEnd: "*/", quotes: javaQuotes},
	{
		extensions: "js jsx mjs cjs ts tsx mts cts", interpreters: "node nodejs deno bun",
		head: javaScriptHead, comment: "//", commentStart: "/*", commentEnd: "*/",
	},
	{
		extensions: "py pyi pyw", interpreters: "python pypy",
		head: pythonHead, blocks: byIndentation, comment: "#", quotes: pythonQuotes,
	},
	{
		extensions: "rb rake gemspec ru rakefile", interpreters: "ruby jruby",
		head: rubyHead, blocks: byKeyword, comment: "#", commentStart: "=begin", commentEnd: "=end", hereDocuments: true,
	},
	{
		extensions: "sh bash zsh ksh bashrc zshrc profile", interpreters: "sh bash dash ash ksh zsh",
		head: shellHead, comment: "#", hereDocuments: true,
	},
}

func isMarkdown(extension string) bool { return listed(extension, "md markdown mdx") }

// extensionOf returns that of a name, in lower case and before any of a compressor. A name without one stands for itself.
func extensionOf(name string) string {
	name = strings.ToLower(name[strings.LastIndexAny(name, `/\!`)+1:])
	if last := path.Ext(name); listed(last, ".gz .bz2 .xz .zst .lz4 .lz .lzma .z") {
		name = strings.TrimSuffix(name, last)
	}
	return name[strings.LastIndexByte(name, '.')+1:]
}

// languageOf returns that of a file, or nil.
func languageOf(extension string, firstLine []byte) *language {
	at := slices.IndexFunc(languages[:], func(l language) bool { return listed(extension, l.extensions) })
	if command, isScript := bytes.CutPrefix(firstLine, []byte("#!")); at < 0 && isScript {
		interpreter := interpreterOf(string(command))
		at = slices.IndexFunc(languages[:], func(l language) bool { return listed(interpreter, l.interpreters) })
	}
	if at < 0 {
		return nil
	}
	return &languages[at]
}

// interpreterOf returns the program that a command runs, without its directory and its version.
func interpreterOf(command string) string {
	for word := range strings.FieldsSeq(command) {
		if name := path.Base(word); name != "env" && word[0] != '-' && !strings.Contains(word, "=") {
			return strings.TrimRight(name, "0123456789.")
		}
	}
	return ""
}

func listed(word, list string) bool {
	for entry := range strings.SplitSeq(list, " ") {
		if entry == word {
			return word != ""
		}
	}
	return false
}

// afterComment returns the code that follows a comment at the start of a line. If there is none, it returns the line.
func (l *language) afterComment(text []byte) []byte {
	for l.commentStart != "" && hasPrefix(text, l.commentStart) {
		_, code, _ := bytes.Cut(text[len(l.commentStart):], []byte(l.commentEnd))
		if len(code) == 0 {
			break
		}
		text = trimBlanks(code)
	}
	return text
}

// withoutComment cuts one from the end of a line. It must follow a blank, as the slashes in a URL do not.
func (l *language) withoutComment(text []byte) []byte {
	for at := 1; at < len(text); at++ {
		skipped := bytes.IndexByte(text[at:], l.comment[0])
		if skipped < 0 {
			break
		}
		at += skipped
		starts := hasPrefix(text[at:], l.comment) || l.commentStart != "" && hasPrefix(text[at:], l.commentStart) && bytes.HasSuffix(text, []byte(l.commentEnd))
		if starts && isBlank(text[at-1]) {
			return trimBlanks(text[:at])
		}
	}
	return text
}

// hereDocumentEnd returns the word that ends the here-document which a line starts, or nothing. To be told from a
// shift or a text, the word must start with a capital or be in quotes. Ruby allows no blank before it.
func (l *language) hereDocumentEnd(code []byte) string {
	before, rest, found := bytes.Cut(code, []byte("<<"))
	if !found || contains(before, "((") || bytes.Count(before, []byte(`"`))%2 == 1 && !contains(before, "$(") {
		return ""
	}
	rest = bytes.TrimLeft(rest, "-~")
	if l.blocks == byBraces {
		rest = trimBlanks(rest)
	}
	if startsWithAny(rest, `'"`) {
		word, after := cutName(rest[1:])
		if !bytes.HasPrefix(after, rest[:1]) {
			return ""
		}
		return string(word)
	}
	word, _ := cutName(bytes.TrimPrefix(rest, []byte(`\`)))
	if !startsWithAny(word, "_"+capitals) {
		return ""
	}
	return string(word)
}
