package store

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/sgrep/sgrep/internal/index/grams"
	"github.com/sgrep/sgrep/internal/index/pages"
)

// A group is written once it has both so many bytes and so many filters. Larger groups would spare
// a search some reads, and those under way for all sizes take 9 MiB as it is.
const (
	groupBytes = 256 << 10
	groupWidth = 32
)

// A segmentWriter writes a new segment. It makes the file with the first item.
type segmentWriter struct {
	dir    string
	number uint8
	id     uint64

	file  *os.File
	out   *pages.Writer
	items []Item
	open  map[int]*openGroup // by the size of their filters
	rows  []byte
}

// An openGroup has its place among the items, and is still to be written.
type openGroup struct {
	item    uint32
	filters []byte
}

func newSegmentWriter(dir string, number uint8) *segmentWriter {
	return &segmentWriter{dir: dir, number: number, id: rand.Uint64(), open: make(map[int]*openGroup)}
}

func (w *segmentWriter) isEmpty() bool { return len(w.items) == 0 }

func (w *segmentWriter) newItem(size int) uint32 {
	w.items = append(w.items, Item{Group: grams.Group{Size: size}})
	return uint32(len(w.items) - 1)
}

func (w *segmentWriter) addFilter(filter []byte) (ref Ref, err error) {
	g, width := w.open[len(filter)], min(max(groupBytes/len(filter), groupWidth), maxWidth)
	if g == nil {
		g = &openGroup{filters: make([]byte, 0, width*len(filter))}
		w.open[len(filter)] = g
	}
	if len(g.filters) == 0 {
		g.item = w.newItem(len(filter))
	}
	it := &w.items[g.item]
	ref = Ref{Segment: w.number, Item: g.item, Column: uint16(it.Width)}
	g.filters = append(g.filters, filter...)
	it.Width++
	if it.Width == width {
		err = w.endGroup(g)
	}
	return ref, err
}

func (w *segmentWriter) endGroup(g *openGroup) error {
	if len(g.filters) == 0 {
		return nil
	}
	w.rows = w.items[g.item].Pack(w.rows[:0], g.filters)
	g.filters = g.filters[:0]
	return w.write(g.item, w.rows)
}

func (w *segmentWriter) addState(state []byte) (Ref, error) {
	item := w.newItem(len(state))
	return Ref{Segment: w.number, Item: item}, w.write(item, state)
}

func (w *segmentWriter) write(item uint32, data []byte) error {
	if w.file == nil {
		file, err := create(filepath.Join(w.dir, segmentName(w.id)))
		if err != nil {
			return err
		}
		w.file = file
		w.out = pages.NewWriter(file, uint32(w.id))
	}
	w.items[item].offset = w.out.Offset()
	return w.out.Append(data)
}

// bytes returns the size of all items.
func (w *segmentWriter) bytes() (size int64) {
	for i := range w.items {
		size += int64(w.items[i].bytes())
	}
	return size
}

// end writes the groups that are under way, and the table of items.
func (w *segmentWriter) end() error {
	for _, size := range slices.Sorted(maps.Keys(w.open)) {
		if err := w.endGroup(w.open[size]); err != nil {
			return err
		}
	}
	table := appendNumbers(nil, int64(len(w.items)))
	for _, it := range w.items {
		table = appendNumbers(table, it.offset, int64(it.Width), int64(it.Size))
	}
	return writeEnd(w.out, w.file, table)
}

func (w *segmentWriter) close() {
	if w.file != nil {
		w.file.Close()
	}
}

// create makes a file that only its owner can read.
func create(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
}
