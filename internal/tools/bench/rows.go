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
)

// real reports whether the table's corpora are real data.
func (t table) real() bool { return t == everyday || t == heldOut || t == bySize || t == patterns }

func allRows() []row {
	return slices.Concat(everydayRows(), heldOutRows(), sizeRows(), startRows(), threadRows(), patternRows(), generatedRows())
}

// The letters for flags that each tool spells in its own way.
const (
	gitignore = '!'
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
	spelled := strings.NewReplacer(string(gitignore), " --gitignore", string(oneThread), " -j1", string(colour), " --color=always",
		string(multiline), " --multiline", string(oneEdit), " --fuzzy", string(twoEdits), " --fuzzy=2").Replace(r.flags)
	search := strings.TrimPrefix(fmt.Sprintf("-%s '%s'", spelled, r.pattern), "- ")
	if r.own != nil {
		search = strings.Join(r.own, " ")
	}
	where := string(r.corpus)
	if r.table == bySize || r.table == patterns && r.size > 0 {
		where = fmt.Sprintf("%d MiB of %s", r.size>>20, r.corpus)
	}
	return fmt.Sprintf("`%s` in %s", strings.ReplaceAll(search, "|", `\|`), where)
}
