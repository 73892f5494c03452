//go:build unix

package main

import (
	"fmt"
	"slices"
	"strings"
)

// A row is one search, in GNU grep's terms.
type row struct {
	table   table
	name    string
	corpus  corpus
	size    int64  // of a real text
	flags   string // letters
	pattern string // or with the flag f, the corpus to read patterns from
	plumbing

	target      float64  // the ratio to reach, if there is one
	once        bool     // whether one run is enough, as it is about memory
	onlyRipgrep bool     // whether that is what the target is about
	unequal     bool     // whether the peers print something else, so that results are not compared
	own         []string // sgrep's arguments, if it has a way that the peers lack
}

// A table is a group of rows, with one mean.
type table string

const (
	everyday   table = "everyday"
	heldOut    table = "held out"
	bySize     table = "by size"
	startUp    table = "start"
	twoThreads table = "threads"
	patterns   table = "patterns"
	large      table = "large"
	special    table = "special"
	spans      table = "spans"

	// The tables of contests.
	streams   table = "streams"
	trees     table = "trees"
	questions table = "questions"
	indexed   table = "index"
	buckets   table = "buckets"
)

// real reports whether its corpus is real data.
func (r row) real() bool { return r.size > 0 || strings.HasPrefix(string(r.corpus), linuxPrefix) }

func allRows() []row {
	return slices.Concat(everydayRows(), heldOutRows(), spanRows(), sizeRows(), startRows(), threadRows(), patternRows(), generatedRows())
}

// The letters for flags that each tool spells in its own way.
const (
	oneThread = '1'
	colour    = '*'
	multiline = '^'
	oneEdit   = '~'
	twoEdits  = '≈'
)

// fuzzy reports whether a row allows typos. ugrep then selects fewer lines, as it wants the
// first character to match.
func (r row) fuzzy() bool { return strings.ContainsAny(r.flags, string(oneEdit)+string(twoEdits)) }

// plumbing is how a tool gets its input and is rid of its output.
type plumbing uint8

const (
	direct        plumbing = iota // it opens the corpus, and its output is read at once
	piped                         // it gets the corpus through a pipe
	stalled                       // its output is not read for some seconds
	socket                        // it gets the corpus over TCP on loopback: sgrep by itself, a peer through socat
	socketTenfold                 // likewise, ten times over
)

// String returns the search as sgrep is given it, for a Markdown table.
func (r row) String() string {
	spelled := strings.NewReplacer(string(oneThread), " -j1", string(colour), " --color=always",
		string(multiline), " --multiline", string(oneEdit), " --fuzzy", string(twoEdits), " --fuzzy=2").Replace(r.flags)
	search := strings.TrimPrefix(fmt.Sprintf("-%s '%s'", spelled, r.pattern), "- ")
	if r.own != nil {
		search = quoted(r.own)
	}
	where := string(r.corpus)
	if r.size > 0 && r.table != everyday && r.table != heldOut {
		where = fmt.Sprintf("%d MiB of %s", r.size>>20, r.corpus)
	}
	return code(search) + " in " + where
}
