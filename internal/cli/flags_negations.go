package cli

import (
	"slices"
	"strings"
)

// negationFlags undo the flags that make sense in a file of defaults.
func negationFlags() []flag {
	undo := func(long string, undoes ...string) flag {
		return flag{long: long, own: true, generation: 2, undoes: undoes, help: "undo --" + strings.Join(undoes, ", --"), apply: changeNothing}
	}
	later := func(f flag) flag {
		f.generation = 3
		return f
	}
	no := func(long string) flag { return undo("no-"+long, long) }
	return []flag{
		no("smart-case"), no("ignore-accents"), no("fuzzy"), no("multiline"), no("word-regexp"),
		undo("no-recursive", "recursive", "dereference-recursive"), no("archives"), no("text"), no("binary"), no("encoding"),
		no("strip-ansi"), undo("no-pre", "pre", "pre-glob"), undo("messages", "no-messages"),
		no("include"), undo("no-exclude", "exclude", "exclude-from", "exclude-dir"), undo("no-glob", "glob", "iglob"), undo("no-type", "type", "type-not"),
		no("gitignore"), no("ignore-file"), undo("hidden", "no-hidden"), no("one-file-system"), no("max-depth"), no("max-filesize"),
		undo("no-line-number", "line-number", "column"), no("byte-offset"), no("initial-tab"), no("null"), no("line-buffered"),
		no("json"), no("vimgrep"), no("column"), no("heading"), no("hyperlink"), no("passthru"), no("max-columns"),
		no("stats"), undo("progress", "no-progress"),
		undo("no-context", contextFlag, "after-context", "before-context"), no("record"), no("sorted"), no("reconnect"), no("insecure"),
		later(undo("index", "no-index")),
		later(no("level")), later(no("log-format")), later(no("parse")), later(no("pretty")), later(no("show-function")),
	}
}

// inEffect returns the settings that no later one undoes, in the order in which they are applied.
func inEffect(list []setting) []setting {
	var types, others []setting
	for _, s := range list {
		if s.flag.undoes != nil {
			others = slices.DeleteFunc(others, func(earlier setting) bool { return slices.Contains(s.flag.undoes, earlier.flag.long) })
		}
		if s.flag.long == "type-add" { // a type may be used before it is defined
			types = append(types, s)
		} else {
			others = append(others, s)
		}
	}
	return append(types, others...)
}
