package index

import (
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// endSize is how much of each end of a file shows that it has only grown or been renamed.
const endSize = 4 << 10

// A Change is what has become of a file since its record was made.
type Change uint8

// The changes. The two in the middle are only likely until [SameEnds] confirms them.
const (
	Unchanged Change = iota
	Renamed
	Grown
	Rewritten
)

// KeyOf returns the key of a file's record.
func KeyOf(file *fsys.Status) store.Key { return store.Key{Device: file.Device, Inode: file.Inode} }

// ChangeOf compares a record with the file that has its key.
func ChangeOf(r *store.Record, file *fsys.Status, path string) Change {
	sameContent := file.Size == r.Size && file.Modified == r.Modified
	switch {
	case sameContent && file.Changed == r.Changed:
		return Unchanged
	case !HasEnds(r), r.Changed != 0 && bornAfter(path, r.Changed): // the second has the inode of a file that is gone
		return Rewritten
	case sameContent && NameOf(path) != r.Name && !hasHardLinks(path): // without a rename, its time may have been set back after an edit
		return Renamed
	case file.Size > r.Size && file.Modified >= r.Modified && r.Kind == store.Plain:
		return Grown
	}
	return Rewritten
}

// HasEnds reports whether a record outlasts a change. That of a small plain file does not, as the file takes one read
// anyway, and may well be edited in place.
func HasEnds(r *store.Record) bool { return r.Kind != store.Plain || r.Size >= budget.Block }

// NameOf returns [store.Record.Name]. It stands for the file's own name, and not for that of a symbolic link to it.
func NameOf(path string) uint32 {
	if _, err := os.Readlink(path); err == nil {
		path, _ = filepath.EvalSymlinks(path) // if that fails, the file is gone
	}
	return crc32.ChecksumIEEE([]byte(filepath.Base(path)))
}

// Ends returns [store.Record.Ends] for so much of a file.
func Ends(file io.ReaderAt, size int64) (sums uint64, _ error) {
	buffer := make([]byte, min(size, endSize))
	for _, offset := range []int64{0, size - int64(len(buffer))} {
		if n, err := file.ReadAt(buffer, offset); n < len(buffer) {
			return 0, err
		}
		sums = sums<<32 | uint64(crc32.ChecksumIEEE(buffer))
	}
	return sums, nil
}

// SameEnds reports whether a file still has the first and the last bytes that it had when its record was made.
func SameEnds(r *store.Record, file io.ReaderAt) bool {
	ends, err := Ends(file, r.Size)
	return err == nil && ends == r.Ends
}
