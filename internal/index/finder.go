package index

import (
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input/archive"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// An Obstacle is why an index does not help with a file.
type Obstacle string

// The obstacles.
const (
	NoObstacle    Obstacle = ""
	NotIndexed    Obstacle = "it is not indexed"
	Changed       Obstacle = "it has changed since it was indexed"
	OtherDecoding Obstacle = "it was indexed with other flags for decoding"
	Faulty        Obstacle = "it could not be decoded without a message"
	Failed        Obstacle = "the index cannot be used"
)

// A Finder looks up one file after another.
type Finder struct {
	index  *Index
	cursor *store.Cursor
	buffer []byte

	// Of the file that was last found.
	record store.Record
	file   fsys.Status
	change Change

	// holds tells for each block whether it meets the query that fewest do. other is for trying the next.
	holds, other []bool
}

// NewFinder returns a finder for one goroutine.
func (x *Index) NewFinder() *Finder { return &Finder{index: x, cursor: x.store.NewCursor()} }

// Find looks up a file. If that has not been opened, content is nil, and the file must be just as it was. The other
// methods are for a file that has been found without an obstacle.
func (f *Finder) Find(file *fsys.Status, path string, content io.ReaderAt) Obstacle {
	x, r := f.index, &f.record
	if x.failure.Load() != nil {
		return Failed
	}
	switch found, err := f.cursor.Find(KeyOf(file), r); {
	case x.fail(err):
		return Failed
	case !found || !file.Mode.IsRegular() || r.Kind == store.Directory:
		return NotIndexed
	}
	again := f.file == *file // a large file is looked up both before and after it is opened
	f.file = *file
	f.change = ChangeOf(r, file, path)
	switch {
	case f.change == Rewritten, f.change != Unchanged && (content == nil || !SameEnds(r, content)):
		return Changed
	case f.change == Grown && x.search.Decoding&opensArchives != 0 && archive.EndsWithZip(io.NewSectionReader(content, 0, file.Size)):
		return Changed
	case !x.search.hasTextOf(r, path):
		return OtherDecoding
	case f.Kind() == store.Unusable:
		return Faulty
	case x.fail(f.applyQueries(again)):
		return Failed
	}
	return NoObstacle
}

// hasTextOf reports whether the search makes of a file the text that its record tells of.
func (s *Search) hasTextOf(r *store.Record, path string) bool {
	if s.Promised == nil || !s.Promised(path) {
		return s.Decoding.Gives(r)
	}
	// What needed only a decompressor needs no more with fewer options.
	return r.Kind == store.Resumable && r.Mark == 0 && s.Decoding&^Decoding(r.Decoding) == 0
}

// Kind returns that of the file.
func (f *Finder) Kind() store.Kind { return f.record.Kind }

// Converted reports whether the text of the file is anything but its bytes.
func (f *Finder) Converted() bool { return f.Kind() != store.Plain || f.record.Mark > 0 }

// Mark returns the size of the byte-order mark that comes before the text.
func (f *Finder) Mark() int64 { return f.record.Mark }

// MustOpen reports whether to open the file may fail, or show that it has changed. The user could read it when
// it was indexed, but may have left a group since.
func (f *Finder) MustOpen() bool {
	const byOwner, byAllOthers = 0o400, 0o044
	switch {
	case f.record.Traits&store.Remote != 0:
		return true
	case f.index.user == 0:
		return false
	case f.index.user == f.file.Owner:
		return f.file.Mode&byOwner == 0
	}
	return f.file.Mode&byAllOthers != byAllOthers
}

func (f *Finder) applyQueries(again bool) error {
	blocks := f.record.Blocks
	f.holds = slices.Grow(f.holds[:0], len(blocks))[:len(blocks)]
	f.other = slices.Grow(f.other[:0], len(blocks))[:len(blocks)]
	for i := range f.holds {
		f.holds[i] = true
	}
	if f.index.TriesList() && !again {
		if err := trySample(f); err != nil {
			return err
		}
	}
	fewest := len(blocks)
	for _, q := range f.index.compiled() {
		count, err := f.apply(q, f.other)
		if err != nil {
			return err
		}
		if count < fewest {
			fewest = count
			f.holds, f.other = f.other, f.holds
		}
	}
	return nil
}

// apply tells for each block whether it meets a query, and returns how many do.
func (f *Finder) apply(q *query, meets []bool) (count int, _ error) {
	for i := range meets {
		ref := f.record.Blocks[i].Filter
		group, err := f.index.store.Item(ref)
		if err != nil {
			return 0, err
		}
		columns, err := q.answer(group, &f.buffer)
		if err != nil {
			return 0, err
		}
		meets[i] = columns.Has(int(ref.Column))
		if meets[i] {
			count++
		}
	}
	return count, nil
}

// Result returns that of a search of the file, if it is known without one: nothing is selected, and there is nothing to say.
func (f *Finder) Result() (result stage.Result, known bool) {
	s := &f.index.search
	if !f.index.MayRuleOutFiles() || f.change == Grown || slices.Contains(f.holds, true) {
		return result, false
	}
	var flags store.Flags
	for i := range f.record.Blocks {
		b := &f.record.Blocks[i]
		result.Bytes += b.Size
		result.Lines += s.linesIn(b)
		result.Binary = result.Binary || s.isBinary(b)
		flags |= b.Flags
	}
	if flags&store.Unended != 0 {
		result.Lines++
	}
	mayWarn := s.CheckUTF8 && flags&store.NotUTF8 != 0 && (!result.Binary || f.Kind() == store.Members)
	endsEarly := result.Binary && s.Binary == stage.SkipBinary
	return result, !mayWarn && !endsEarly
}

// isBinary reports whether a block makes the rest of its text binary.
func (s *Search) isBinary(b *store.Block) bool { return b.NULs > 0 && s.Binary != stage.BinaryIsText }

// linesIn returns the number of lines that end in a block. In a binary text, a NUL ends one too.
func (s *Search) linesIn(b *store.Block) int64 {
	switch {
	case s.NullData:
		return b.NULs
	case s.isBinary(b):
		return b.Lines + b.NULs
	}
	return b.Lines
}
