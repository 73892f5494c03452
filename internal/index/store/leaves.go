package store

import (
	"encoding/binary"
	"iter"
	"math"
	"sort"
	"sync"

	"github.com/sgrep/sgrep/internal/index/pages"
)

const (
	// leafSize is the size from which a leaf takes no more records.
	leafSize = 2 << 10

	// The table of leaves is read in parts of so many.
	leavesPerPart = 128
	leafEntrySize = 40
)

// A leaf is a few records of one device that follow each other, and then their paths. A search reads only the records.
type leaf struct {
	first                  Key
	offset, size, pathSize int64
}

// A leafTable finds the leaf for a key.
type leafTable struct {
	catalog       pages.Reader
	offset, count int64
	parts         []tablePart
}

type tablePart struct {
	first  Key
	once   sync.Once
	leaves []leaf
	err    error
}

func (t *leafTable) decode(d *decoder, catalog pages.Reader) {
	t.catalog = catalog
	t.offset = d.upTo(catalog.Size())
	t.count = d.upTo(catalog.Size() / leafEntrySize)
	t.parts = make([]tablePart, (t.count+leavesPerPart-1)/leavesPerPart)
	for i := range t.parts {
		t.parts[i].first = Key{d.word(), d.word()}
	}
}

func (t *leafTable) part(i int) ([]leaf, error) {
	p := &t.parts[i]
	p.once.Do(func() {
		start := int64(i) * leavesPerPart
		var d decoder
		d.data, p.err = t.catalog.Read(new([]byte), t.offset+start*leafEntrySize, min(t.count-start, leavesPerPart)*leafEntrySize)
		p.leaves = make([]leaf, len(d.data)/leafEntrySize)
		for j := range p.leaves {
			p.leaves[j] = leaf{Key{d.word(), d.word()}, int64(d.word()), int64(d.word()), int64(d.word())}
		}
	})
	return p.leaves, p.err
}

// find returns the only leaf that may have a key, or nil.
func (t *leafTable) find(key Key) (*leaf, error) {
	i := sort.Search(len(t.parts), func(i int) bool { return t.parts[i].first.compare(key) > 0 })
	if i == 0 {
		return nil, nil
	}
	leaves, err := t.part(i - 1)
	i = sort.Search(len(leaves), func(i int) bool { return leaves[i].first.compare(key) > 0 })
	if i == 0 || leaves[i-1].first.Device != key.Device {
		return nil, err
	}
	return &leaves[i-1], nil
}

// A Cursor looks up records on one goroutine. It keeps its place in the last leaf, as the files of a directory tend to have
// inodes that follow each other.
type Cursor struct {
	store   *Store
	leaf    *leaf
	records []byte
	buffer  []byte

	inode uint64 // of the last record that it has passed
	rest  []byte // the records after that
}

// NewCursor returns a cursor.
func (s *Store) NewCursor() *Cursor { return &Cursor{store: s} }

// Find fills in the record with a key, if there is one.
func (c *Cursor) Find(key Key, r *Record) (found bool, _ error) {
	if c.leaf != nil && c.leaf.first.Device == key.Device && key.Inode == c.inode+1 && len(c.rest) > 0 {
		return c.findInRest(key, r)
	}
	l, err := c.store.leaves.find(key)
	if l == nil {
		return false, err
	}
	if l != c.leaf || key.Inode <= c.inode {
		if err := c.enter(l); err != nil {
			return false, err
		}
	}
	return c.findInRest(key, r)
}

// enter goes to the start of a leaf.
func (c *Cursor) enter(l *leaf) (err error) {
	if l != c.leaf {
		c.records, err = c.store.catalog.Read(&c.buffer, l.offset, l.size)
	}
	c.leaf = l
	c.inode = l.first.Inode
	c.rest = c.records
	if err != nil {
		c.leaf = nil
	}
	return err
}

func (c *Cursor) findInRest(key Key, r *Record) (found bool, _ error) {
	for d := (decoder{data: c.rest}); len(d.data) > 0; {
		inode, data := c.inode+uint64(d.number()), d.field()
		if inode > key.Inode || d.err != nil {
			return false, d.err
		}
		c.inode = inode
		c.rest = d.data
		if inode == key.Inode {
			err := r.decode(key, data)
			return err == nil, err
		}
	}
	return false, nil
}

// An entry is a record as it is stored, and the path of its file.
type entry struct {
	key        Key
	data, path []byte
}

// entries yields all, in order, or ends with an error. Each is valid until the next.
func (s *Store) entries() iter.Seq2[entry, error] {
	return func(yield func(entry, error) bool) {
		var buffer []byte
		for i := range s.leaves.parts {
			leaves, err := s.leaves.part(i)
			for j := 0; j < len(leaves) && err == nil; j++ {
				var more bool
				more, err = s.entriesOf(&leaves[j], &buffer, yield)
				if !more {
					return
				}
			}
			if err != nil {
				yield(entry{}, err)
				return
			}
		}
	}
}

func (s *Store) entriesOf(l *leaf, buffer *[]byte, yield func(entry, error) bool) (more bool, _ error) {
	if l.size < 0 || l.pathSize < 0 || l.size > math.MaxInt64-l.pathSize {
		return true, ErrDamaged
	}
	data, err := s.catalog.Read(buffer, l.offset, l.size+l.pathSize)
	if err != nil {
		return true, err
	}
	records, paths := decoder{data: data[:l.size]}, decoder{data: data[l.size:]}
	for e := (entry{key: l.first}); len(records.data) > 0; {
		e.key.Inode += uint64(records.number())
		e.data = records.field()
		shared := paths.upTo(int64(len(e.path)))
		e.path = append(e.path[:shared], paths.field()...)
		if records.err != nil || paths.err != nil {
			return true, ErrDamaged
		}
		if !yield(e, nil) {
			return false, nil
		}
	}
	return true, nil
}

// A leafWriter writes entries that come in order.
type leafWriter struct {
	out            *pages.Writer
	records, paths []byte // of the leaf under way
	first, last    Key
	lastPath       []byte

	table, firstKeys []byte
}

func (w *leafWriter) add(e entry) (err error) {
	if len(w.records)+len(e.data) > leafSize || e.key.Device != w.first.Device {
		err = w.endLeaf()
	}
	if len(w.records) == 0 {
		w.first = e.key
		w.last = e.key
		w.lastPath = w.lastPath[:0]
	}
	shared := 0
	for shared < min(len(e.path), len(w.lastPath)) && e.path[shared] == w.lastPath[shared] {
		shared++
	}
	w.records = appendField(appendNumbers(w.records, int64(e.key.Inode-w.last.Inode)), e.data)
	w.paths = appendField(appendNumbers(w.paths, int64(shared)), e.path[shared:])
	w.last = e.key
	w.lastPath = append(w.lastPath[:0], e.path...)
	return err
}

func (w *leafWriter) endLeaf() error {
	if len(w.records) == 0 {
		return nil
	}
	if len(w.table)%(leavesPerPart*leafEntrySize) == 0 {
		w.firstKeys = appendWords(w.firstKeys, w.first.Device, w.first.Inode)
	}
	w.table = appendWords(w.table, w.first.Device, w.first.Inode, uint64(w.out.Offset()), uint64(len(w.records)), uint64(len(w.paths)))
	err := w.out.Append(append(w.records, w.paths...))
	w.records = w.records[:0]
	w.paths = w.paths[:0]
	return err
}

// end writes the table of leaves, and returns what [leafTable.decode] takes.
func (w *leafWriter) end() (summary []byte, _ error) {
	if err := w.endLeaf(); err != nil {
		return nil, err
	}
	summary = appendNumbers(nil, w.out.Offset(), int64(len(w.table)/leafEntrySize))
	return append(summary, w.firstKeys...), w.out.Append(w.table)
}

func appendWords(out []byte, words ...uint64) []byte {
	for _, word := range words {
		out = binary.LittleEndian.AppendUint64(out, word)
	}
	return out
}
