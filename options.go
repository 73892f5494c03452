package sgrep

import (
	"net/http"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

// Options say what is selected. The zero value is sgrep -r with no other flag.
type Options struct {
	// Pattern has the syntax, and the rules for case and for whole words. Its CRLF is set
	// unless Raw is, but in ripgrep's syntaxes it counts as given.
	Pattern search.Options

	// Invert selects the lines that do not match.
	Invert bool

	// Before and After are the numbers of lines of context.
	Before, After int64

	// ShowFunction adds to the context the line that starts the function, class or section of a
	// selected line, unless that or a later line has been given. The input's name tells its language.
	ShowFunction bool

	// MaxCount, if positive, ends the search of each input after so many selected lines.
	MaxCount int64

	// Last, if positive, keeps only so many of each input's last selected lines or records. Of a
	// plain file, only the end is searched. [Searcher.Matches] holds that many in memory.
	Last int64

	// Query, if set, narrows the selection by time and by further patterns, or widens it
	// to records. It must not be changed afterwards.
	Query *stream.Query

	// Fields are the paths of values in JSON, logfmt or an access log, such as "http.status". They
	// are given in [Match.Fields], printed in place of the line, and counted by [Searcher.Top].
	Fields []string

	// Related, if set, is the path of a field. All entries are then selected that share its value with one
	// that the other options select. The inputs are read twice, so a stream is copied to a temporary
	// file, and live input is refused.
	Related string

	// Merge gives the lines of all inputs in order of time. Those of the same time stay in the order
	// of the inputs. A line of live input waits a second for older ones.
	Merge bool

	// Shard, unless Shards is zero, is which of so many equal shares of the files' bytes is
	// searched, from 1. The results of all, end to end, are those of one search.
	Shard, Shards int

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

	// StripANSI takes colours and other escape sequences out of the input.
	StripANSI bool

	// Follow goes on searching what is appended to files, through rotations, until the
	// context ends.
	Follow bool

	// FollowNew is like Follow, but passes over the lines that are there at the start.
	FollowNew bool

	// Index, if set, is the directory of one that [UpdateIndex] or the command has made. A search then skips
	// what cannot match, with the same results. The command's own is not used unless it is named here.
	Index string

	// Header is added to HTTP and WebSocket requests.
	Header http.Header

	// NoSignRequest reads buckets without credentials, as a public one allows.
	NoSignRequest bool

	// RequesterPays accepts the charges of a bucket that asks for that.
	RequesterPays bool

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

	Order Order // of the files of all inputs

	// Converter, if set, is a program that is given the path of each file, without a shell. What it
	// prints is searched in place of the file. With ConverterGlobs, it only gets the files that match.
	Converter      string
	ConverterGlobs []string
}

// An Order is that in which files are searched.
type Order uint8

// The orders. Files that were changed at the same time stay in the order of their names.
const (
	ByName Order = iota // the inputs as they are given, and each directory by name
	NewestFirst
	OldestFirst
)
