package store

import (
	"context"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A Lock is the right to change the index in a directory.
type Lock struct {
	dir  string
	file *os.File
}

// TakeLock makes the directory if there is none. If another process has the lock, it calls waiting, and waits until ctx ends.
func TakeLock(ctx context.Context, dir string, waiting func()) (*Lock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(filepath.Join(dir, lockName), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	if err := lockFile(ctx, file, waiting); err != nil {
		file.Close()
		return nil, err
	}
	return &Lock{dir: dir, file: file}, nil
}

// Release lets the next update begin.
func (l *Lock) Release() { l.file.Close() }

// Clear removes the index, whatever state it is in. It leaves a file that is called like a catalog and does not start like one,
// unless there are segments beside it: the directory may not be that of an index at all.
func (l *Lock) Clear() error {
	path := filepath.Join(l.dir, catalogName)
	if !startsLikeCatalog(path) && len(l.leftovers(nil)) == 0 {
		return &fs.PathError{Op: "remove", Path: path, Err: errors.New("it is not the catalog of an index")}
	}
	if err := os.Remove(path); err != nil {
		return err
	}
	l.removeLeftovers(nil)
	return nil
}

// startsLikeCatalog is true of one that has been cut short too.
func startsLikeCatalog(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var start [len(magic)]byte
	n, _ := file.ReadAt(start[:], 0)
	return strings.HasPrefix(magic, string(start[:n]))
}

// leftovers returns the names of all files that updates have made, but for the catalog, the lock and some segments.
func (l *Lock) leftovers(kept []uint64) (names []string) {
	entries, _ := os.ReadDir(l.dir) // what is missed is found the next time
	for _, entry := range entries {
		name := entry.Name()
		isSegment := len(name) == len(segmentName(0)) && strings.HasSuffix(name, segmentSuffix)
		if name == newCatalogName || isSegment && !slices.ContainsFunc(kept, func(id uint64) bool { return segmentName(id) == name }) {
			names = append(names, name)
		}
	}
	return names
}

func (l *Lock) removeLeftovers(kept []uint64) {
	for _, name := range l.leftovers(kept) {
		_ = os.Remove(filepath.Join(l.dir, name)) // the next update tries again
	}
}

// An Update collects records, and then makes them a part of the index at once. Several goroutines may add to it.
type Update struct {
	lock   *Lock
	old    *Store   // which is empty if there is no index yet
	listed []uint64 // the segments of the catalog that is in place

	mu      sync.Mutex
	segment *segmentWriter
	records *spool.Sorter
	encoded []byte
}

// Begin starts an update, which must be closed.
func (l *Lock) Begin() (*Update, error) {
	old, err := Open(l.dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		old = new(Store)
	case err != nil:
		return nil, err
	default:
		if err := old.check(); err != nil {
			old.Close()
			return nil, err
		}
	}
	u := &Update{lock: l, old: old, records: spool.NewSorter(budget.Timeline)}
	number := uint8(1)
	for slices.ContainsFunc(old.segments, func(s *segment) bool { return s.number == number }) {
		number++
	}
	for _, s := range old.segments {
		u.listed = append(u.listed, s.id)
	}
	u.segment = newSegmentWriter(l.dir, number)
	l.removeLeftovers(u.listed)
	return u, nil
}

// Old returns the index as it was before.
func (u *Update) Old() *Store { return u.old }

// AddFilter stores the filter of a block.
func (u *Update) AddFilter(filter []byte) (Ref, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.segment.addFilter(filter)
}

// AddState stores that of a point.
func (u *Update) AddState(state []byte) (Ref, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.segment.addState(state)
}

// Add takes the record of a file, in place of any earlier one. It may refer to what the old index has.
func (u *Update) Add(path string, r *Record) error {
	u.mu.Lock()
	defer u.mu.Unlock()
	key := binary.BigEndian.AppendUint64(u.encoded[:0], r.Device)
	key = binary.BigEndian.AppendUint64(key, r.Inode)
	key = append(key, path...)
	u.encoded = r.encode(key)
	return u.records.Add(u.encoded[:len(key)], u.encoded[len(key):])
}

// entryOf is the reverse of what Add does.
func entryOf(r spool.Record) entry {
	key := Key{binary.BigEndian.Uint64(r.Key), binary.BigEndian.Uint64(r.Key[8:])}
	return entry{key: key, path: r.Key[16:], data: r.Value}
}

// Close removes all that is no part of the index.
func (u *Update) Close() {
	u.records.Close()
	u.segment.close()
	u.old.Close()
	u.lock.removeLeftovers(u.listed)
}
