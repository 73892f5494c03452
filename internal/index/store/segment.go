package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/index/grams"
	"github.com/sgrep/sgrep/internal/index/pages"
)

// maxSegments bounds the files that a search has open. The walk leaves it only a few.
const maxSegments = 6

// The limits of an item.
const (
	maxWidth = 4096
	maxItem  = 4 << 20
)

// A segment is a file of items, which is opened when one of them is needed.
type segment struct {
	store  *Store
	number uint8  // in references
	id     uint64 // which is random, so that no name is used twice

	once    sync.Once
	err     error
	file    *os.File
	written time.Time
	content pages.Reader
	items   []Item
}

// An Item is a group of filters. One without a width is the state of a decoder, and has so many bytes.
type Item struct {
	grams.Group
	offset  int64
	content *pages.Reader
}

func (it *Item) bytes() int { return it.Size * it.columns() }

func (it *Item) columns() int { return max(it.Width, 1) }

// Read returns some of the item's bytes, which lie in the buffer.
func (it *Item) Read(buffer *[]byte, offset, size int) ([]byte, error) {
	return it.content.Read(buffer, it.offset+int64(offset), int64(size))
}

// Item returns the one that a reference leads to.
func (s *Store) Item(ref Ref) (*Item, error) {
	for _, segment := range s.segments {
		if segment.number != ref.Segment {
			continue
		}
		if err := segment.open(); err != nil {
			return nil, err
		}
		if int64(ref.Item) < int64(len(segment.items)) && int(ref.Column) < segment.items[ref.Item].columns() {
			return &segment.items[ref.Item], nil
		}
	}
	return nil, ErrDamaged
}

func segmentName(id uint64) string { return fmt.Sprintf("%016x%s", id, segmentSuffix) }

func (s *segment) open() error {
	s.once.Do(func() {
		s.file, s.err = os.Open(filepath.Join(s.store.dir, segmentName(s.id)))
		switch {
		case s.err == nil:
			s.err = s.readItems()
		case !errors.Is(s.err, fs.ErrNotExist):
		case s.store.replaced():
			s.err = ErrReplaced
		default:
			s.err = ErrDamaged
		}
	})
	return s.err
}

func (s *segment) readItems() error {
	info, err := s.file.Stat()
	if err != nil {
		return err
	}
	s.written = info.ModTime()
	s.content = pages.NewReader(s.file, info.Size(), uint32(s.id))
	table, err := readEnd(s.content)
	if err != nil {
		return err
	}
	d := decoder{data: table}
	s.items = make([]Item, d.count())
	for i := range s.items {
		it := &s.items[i]
		it.content = &s.content
		it.offset = d.upTo(s.content.Size())
		it.Width = int(d.upTo(maxWidth))
		it.Size = int(d.upTo(int64(maxItem / it.columns())))
		d.require(it.Width == 0 || it.Size > 0 && it.Size%8 == 0 && it.Size <= grams.MaxFilter)
	}
	return d.end()
}

func (s *segment) close() {
	if s.file != nil {
		s.file.Close()
	}
}
