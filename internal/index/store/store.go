// Package store keeps an index in a directory. docs/index.md describes the format.
//
//	catalog     a record for each file, sorted by device and inode, and a list of the segments
//	*.segment   the filters and the states of decoders that the records refer to
//	lock        held during an update
//
// No file is ever changed. An [Update] writes a new segment and a new catalog, and then renames the
// catalog into place. So a [Store] that is open stays as it was, and an update may stop at any time.
package store

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sgrep/sgrep/internal/index/pages"
)

// The names of the files.
const (
	catalogName    = "catalog"
	newCatalogName = "catalog.new"
	lockName       = "lock"
	segmentSuffix  = ".segment"
)

// A catalog starts with the magic and the version.
const (
	magic      = "sgrep index\n"
	version    = 1
	headerSize = len(magic) + 4
)

// The reasons why an index cannot be used.
var (
	ErrDamaged = pages.ErrDamaged
	ErrVersion = errors.New("its format is of an unknown version")
	ErrOwner   = errors.New("it belongs to another user")

	// ErrReplaced tells that an update has removed a segment since the index was opened.
	ErrReplaced = errors.New("it has been updated meanwhile")
)

// A Store is an index that is open for reading. Several goroutines may use it at once. It reads its
// files only as far as it is asked to.
type Store struct {
	dir      string
	file     *os.File
	info     fs.FileInfo
	catalog  pages.Reader
	leaves   leafTable
	segments []*segment
}

// Open opens the index in a directory. If there is none, that takes one system call, and the error is [fs.ErrNotExist].
func Open(dir string) (*Store, error) {
	file, err := os.Open(filepath.Join(dir, catalogName))
	if err != nil {
		return nil, err
	}
	s := &Store{dir: dir, file: file}
	if err := s.readCatalog(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Store) readCatalog() (err error) {
	s.info, err = s.file.Stat()
	switch {
	case err != nil:
		return err
	case !isOwn(s.info):
		return ErrOwner
	}
	// Another version may have other checksums, so this is read without them.
	var header [headerSize]byte
	if n, _ := s.file.ReadAt(header[:], 0); n < headerSize || string(header[:len(magic)]) != magic {
		return ErrDamaged
	}
	if v := binary.LittleEndian.Uint32(header[len(magic):]); v != version {
		return fmt.Errorf("%w, %d", ErrVersion, v)
	}
	s.catalog = pages.NewReader(s.file, s.info.Size(), 0)
	summary, err := readEnd(s.catalog)
	if err != nil {
		return err
	}
	d := decoder{data: summary}
	s.leaves.decode(&d, s.catalog)
	for n := d.upTo(maxSegments); n > 0; n-- {
		s.segments = append(s.segments, &segment{store: s, number: uint8(d.upTo(maxSegments + 1)), id: d.word()})
	}
	return d.end()
}

// readEnd returns the last part of a file. Eight bytes after it have its size.
func readEnd(file pages.Reader) ([]byte, error) {
	var buffer []byte
	last, err := file.Read(&buffer, file.Size()-8, 8)
	if err != nil {
		return nil, err
	}
	size := int64(binary.LittleEndian.Uint64(last))
	return file.Read(&buffer, file.Size()-8-size, size)
}

// writeEnd writes the last part of a file, and waits until all of the file is on the disk.
func writeEnd(w *pages.Writer, file *os.File, end []byte) error {
	if err := cmp.Or(w.Append(binary.LittleEndian.AppendUint64(end, uint64(len(end)))), w.Flush()); err != nil {
		return err
	}
	return file.Sync()
}

// Close closes the files.
func (s *Store) Close() {
	s.file.Close()
	for _, segment := range s.segments {
		segment.close()
	}
}

// replaced reports whether the directory has another catalog by now, or none.
func (s *Store) replaced() bool {
	now, err := os.Stat(filepath.Join(s.dir, catalogName))
	return err != nil || !os.SameFile(now, s.info)
}

// check reads all of the catalog, and of each segment that has been written to since.
func (s *Store) check() error {
	for _, segment := range s.segments {
		if err := segment.open(); err != nil {
			return err
		}
		if segment.written.Before(s.info.ModTime()) {
			continue
		}
		if err := segment.content.Check(); err != nil {
			return err
		}
	}
	return s.catalog.Check()
}
