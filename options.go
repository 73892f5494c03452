package sgrep

import (
	"errors"
	"net/http"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

// Options say what is selected. The zero value is sgrep -r with no other flag.
type Options struct {
	// Pattern has the syntax, and the rules for case and for whole words. Its CRLF is set
	// unless Raw is.
	Pattern search.Options

	// Invert selects the lines that do not match.
	Invert bool

	// Before and After are the numbers of lines of context.
	Before, After int64

	// MaxCount, if positive, ends the search of each input after so many selected lines.
	MaxCount int64

	// Query, if set, narrows the selection by time and by further patterns, or widens it
	// to records. It must not be changed afterwards.
	Query *stream.Query

	// Binary says what is done with input that holds a NUL byte.
	Binary stream.Binary

	// Files says which files of a directory are searched.
	Files Files

	// Encoding is that of text without a byte-order mark, by its WHATWG label, such as
	// "windows-1252". Empty means UTF-8, or UTF-16 where that is beyond doubt.
	Encoding string

	// Raw takes all bytes as they are: nothing is decompressed, and no encoding or line end
	// is guessed.
	Raw bool

	// Follow goes on searching what is appended to files, through rotations, until the
	// context ends.
	Follow bool

	// Header is added to HTTP and WebSocket requests.
	Header http.Header

	// Warn, if set, gets what the command would print as a warning: a doubt about a log's
	// times, for example. One search calls it from one goroutine at a time.
	Warn func(*InputError)

	// Threads is the most that search at a time. Zero means one for each usable core.
	Threads int
}

// Files say which files of a directory are searched. The zero value searches all regular ones.
type Files struct {
	// Globs are patterns as in a .gitignore file, with braces. A path must match one, or
	// with a ! before the pattern, must not.
	Globs []string

	// Types, if any, are the only file types searched, such as "go". NotTypes are left out.
	Types, NotTypes []string

	Gitignore   bool // leave out what git ignores
	NoHidden    bool // leave out the names that start with a dot
	FollowLinks bool // follow symbolic links
	Archives    bool // search the members of archives: tar, zip, ar, cpio and rpm

	MaxDepth int   // if positive, the most levels below a directory that is an input
	MaxSize  int64 // if positive, the size of the largest file that is searched
}

func (o *Options) selection() stage.Options {
	return stage.Options{Invert: o.Invert, Before: o.Before, After: o.After, MaxCount: o.MaxCount, Query: (*stage.Query)(o.Query), Binary: stage.Binary(o.Binary)}
}

// check returns what is wrong with the options, for the compiled pattern.
func (o *Options) check(pattern *search.Pattern) error {
	if o.Follow && o.Files.Archives {
		return errors.New("sgrep: Files.Archives cannot go with Follow")
	}
	return stage.New(pattern, o.selection()).Err()
}

func (f *Files) rules() (filefilter.Rules, error) {
	rules := filefilter.Rules{
		Directories: filefilter.RecurseDirectories,
		FollowLinks: f.FollowLinks,
		Gitignore:   f.Gitignore,
		NoHidden:    f.NoHidden,
		Archives:    f.Archives,
		MaxSize:     max(f.MaxSize, 0),
	}
	if f.MaxDepth > 0 {
		rules.MaxDepth = new(f.MaxDepth)
	}
	var faults []error
	for _, glob := range f.Globs {
		faults = append(faults, rules.Globs.Add(glob))
	}
	for _, name := range f.Types {
		faults = append(faults, rules.Types.Add(name))
	}
	for _, name := range f.NotTypes {
		faults = append(faults, rules.NotTypes.Add(name))
	}
	return rules, errors.Join(faults...)
}
