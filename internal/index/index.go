// Package index tells a search which files, and which blocks of a file, cannot have a selected line.
// docs/index.md says what it promises.
//
// The packages below have the parts: the filters (grams), the files of an index (store, pages), the making of
// records (update), and compressed files that are read here and there (seekable).
package index

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/index/grams"
	"github.com/sgrep/sgrep/internal/index/pages"
	"github.com/sgrep/sgrep/internal/index/seekable"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A Search is what an index must know of one.
type Search struct {
	Strings  func() required.Query // returns those that a selected unit holds
	List     *List                 // if they are all from a long list; otherwise nil
	Units    Units
	NullData bool // whether NULs end its lines

	Since, Until time.Time // either may be zero
	Times        TimeOptions

	Decoding  Decoding
	Promised  func(path string) bool // if set, tells the files that are decompressed whatever that says
	Binary    stage.Binary
	CheckUTF8 bool
	Threads   int

	// ReadsEntries tells that the first lines of each file must be read, as they may be cause for a message.
	ReadsEntries bool
	Parses       bool // whether the fields of lines are read too
}

// Units say how far a unit may reach.
type Units uint8

// The kinds of unit.
const (
	Lines     Units = iota
	Records         // each is whole lines, and its edges can be found from anywhere
	Unbounded       // so that only whole files can be ruled out
)

// maxQueries is how many strings of a unit of several lines are looked up.
const maxQueries = 4

// An Error tells why an index is not used.
type Error struct {
	Dir   string
	Cause error
}

func (e *Error) Error() string {
	return fmt.Sprintf("the index in %s cannot be used: %v", e.Dir, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// An Index is one that is open for one search. Each goroutine uses it through a [Finder].
type Index struct {
	search      Search
	dir         string
	store       *store.Store
	user        uint32
	timeOptions func() uint64
	helpers     seekable.Helpers

	compile   sync.Once
	queries   []*query
	noStrings atomic.Bool // whether there have turned out to be none, or none that are worth looking up

	trial    *trial // nil unless the search has a long list
	listPays atomic.Bool

	failure atomic.Pointer[error]
}

// A query remembers its answer for each group of filters.
type query struct {
	grams.Query
	grams   int
	answers sync.Map // from *store.Item to *answer
}

func newQuery(q grams.Query) *query { return &query{Query: q, grams: q.Grams()} }

type answer struct {
	once    sync.Once
	columns grams.Columns
	err     error
}

// Open opens the index in a directory. If there is none it returns nil, after one system call. It asks for the search only if there is.
func Open(dir string, search func() Search) (*Index, error) {
	s, err := store.Open(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return nil, nil
	case err != nil:
		return nil, &Error{Dir: dir, Cause: fsys.Cause(err)}
	}
	x := &Index{search: search(), dir: dir, store: s, user: uint32(os.Geteuid())}
	x.timeOptions = sync.OnceValue(x.search.Times.Sum)
	x.helpers = seekable.NewHelpers(x.search.Threads)
	if x.search.List != nil {
		x.trial = newTrial(x.search.List)
	}
	return x, nil
}

// compiled returns the queries. Each selected unit has, for each of them, a line in a block that meets it. To work
// them out may take as long as a small search, so that waits until a file has turned out to be indexed.
func (x *Index) compiled() []*query {
	if x.IgnoresList() {
		return nil
	}
	x.compile.Do(func() {
		var queries []grams.Query
		if x.search.Units == Lines {
			queries = append(queries, grams.Compile(x.search.Strings()))
		} else {
			queries = grams.CompileApart(x.search.Strings())
		}
		for _, q := range queries[:min(len(queries), maxQueries)] {
			if !q.IsEmpty() {
				x.queries = append(x.queries, newQuery(q))
			}
		}
		x.noStrings.Store(len(x.queries) == 0)
	})
	return x.queries
}

// Close is for when no finder is in use.
func (x *Index) Close() { x.store.Close() }

// HasStrings reports whether the search requires any that the filters can tell of, or may yet turn out to.
func (x *Index) HasStrings() bool { return x.TriesList() || len(x.compiled()) > 0 }

// IgnoresList reports whether the search has a long list that has not been found worth looking up.
func (x *Index) IgnoresList() bool { return x.trial != nil && !x.listPays.Load() }

// TriesList reports whether further files may change that.
func (x *Index) TriesList() bool { return x.IgnoresList() && !x.noStrings.Load() }

// HasWindow reports whether the times of blocks can rule them out.
func (x *Index) HasWindow() bool {
	return x.search.Units != Unbounded && (!x.search.Since.IsZero() || !x.search.Until.IsZero())
}

// MayRuleOutBlocks reports whether it is worth looking up a large plain file, for all that is known by now.
func (x *Index) MayRuleOutBlocks() bool { return !x.noStrings.Load() || x.HasWindow() }

// MayRuleOutFiles reports likewise whether any file may need no reading at all.
func (x *Index) MayRuleOutFiles() bool { return !x.noStrings.Load() && !x.search.ReadsEntries }

// HasDirectory reports whether a path is that of one whose files have been indexed.
func (x *Index) HasDirectory(path string) bool {
	status, err := fsys.WorkingDir().Status(path, fsys.Follow)
	if err != nil {
		return false
	}
	var r store.Record
	found, err := x.store.NewCursor().Find(KeyOf(&status), &r)
	return !x.fail(err) && found && r.Kind == store.Directory
}

// Err returns why the index has stopped being used, if that is worth a warning.
func (x *Index) Err() error {
	if err := x.failure.Load(); err != nil && !errors.Is(*err, store.ErrReplaced) {
		return &Error{Dir: x.dir, Cause: fsys.Cause(*err)}
	}
	return nil
}

// fail ends the use of the index, unless err is nil. It reports whether it is not.
func (x *Index) fail(err error) bool {
	if err != nil {
		x.failure.CompareAndSwap(nil, new(err))
	}
	return err != nil
}

// answer returns the filters of a group that meet the query.
func (q *query) answer(group *store.Item, buffer *[]byte) (grams.Columns, error) {
	entry, ok := q.answers.Load(group)
	if !ok {
		entry, _ = q.answers.LoadOrStore(group, new(answer))
	}
	a := entry.(*answer)
	a.once.Do(func() { a.columns, a.err = q.read(group, buffer) })
	return a.columns, a.err
}

// read reads single rows for a few strings, and all of the group for many.
func (q *query) read(group *store.Item, buffer *[]byte) (grams.Columns, error) {
	if group.Width == 0 {
		return nil, store.ErrDamaged
	}
	if q.grams*pages.Size < group.Bytes() {
		return q.Select(group.Group, func(offset, size int) ([]byte, error) { return group.Read(buffer, offset, size) })
	}
	all, err := group.Read(buffer, 0, group.Bytes())
	if err != nil {
		return nil, err
	}
	return q.Select(group.Group, func(offset, size int) ([]byte, error) { return all[offset : offset+size], nil })
}
