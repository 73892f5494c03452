package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"iter"
	"os"
	"path/filepath"

	"github.com/sgrep/sgrep/internal/index/pages"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// Totals describe an index after an update.
type Totals struct {
	Files     int64
	Text      int64 // the bytes of those, decoded
	Size      int64 // of the index
	Forgotten int64 // the files that it no longer has
}

// A Scope says which of the old records an update forgets, unless it has been given new ones for their files.
type Scope struct {
	Covers func(path []byte) bool

	// Erase leaves nothing of them on the disk. Otherwise their filters stay until it is worth rewriting a segment.
	Erase bool
}

// Commit puts the new index in place. If that would be the same as the old one, it writes nothing.
func (u *Update) Commit(scope Scope) (Totals, error) {
	var (
		totals  Totals
		record  Record
		records int64
	)
	usage := newUsage(u.old)
	changes, err := u.merge(scope, func(e entry) error {
		if err := record.decode(e.key, e.data); err != nil {
			return err
		}
		records++
		if record.Kind != Directory {
			totals.Files++
		}
		totals.Text += record.TextSize()
		return usage.note(&record, u.segment.number)
	})
	if err != nil {
		return totals, err
	}
	totals.Forgotten = changes.forgotten
	rewritten := usage.chooseRewritten(u.segment.bytes(), scope.Erase)
	switch {
	case !changes.any && !rewritten:
	case records == 0:
		err = u.lock.Clear()
	default:
		err = u.write(scope, usage)
	}
	totals.Size = u.size()
	return totals, err
}

// A difference is that between the new index and the old.
type difference struct {
	any       bool
	forgotten int64 // files
}

func (d *difference) forget(e entry) {
	var r Record
	d.any = true
	if r.decode(e.key, e.data) == nil && r.Kind != Directory {
		d.forgotten++
	}
}

// merge calls keep for each entry of the new index, in order.
func (u *Update) merge(scope Scope, keep func(entry) error) (diff difference, _ error) {
	next, stop := iter.Pull2(u.old.entries())
	defer stop()
	old, oldErr, more := next()
	passOld := func(before *Key) error {
		for ; more && oldErr == nil && (before == nil || old.key.compare(*before) < 0); old, oldErr, more = next() {
			if scope.Covers(old.path) {
				diff.forget(old)
			} else if err := keep(old); err != nil {
				return err
			}
		}
		return oldErr
	}
	var (
		last  Key
		begun bool
	)
	err := u.records.Each(func(r spool.Record) error {
		e := entryOf(r)
		if begun && e.key == last { // another name of the same file
			return nil
		}
		last = e.key
		begun = true
		if err := passOld(&last); err != nil {
			return err
		}
		replaces := more && old.key == e.key
		if !replaces || !bytes.Equal(old.data, e.data) || !bytes.Equal(old.path, e.path) {
			diff.any = true
		}
		if replaces {
			old, oldErr, more = next()
		}
		return keep(e)
	})
	if err == nil {
		err = passOld(nil)
	}
	return diff, err
}

// write writes the rest of the segment and the catalog, and renames that into place.
func (u *Update) write(scope Scope, usage usage) error {
	if err := usage.rewrite(u.segment); err != nil {
		return err
	}
	segments := usage.kept()
	if !u.segment.isEmpty() {
		if err := u.segment.end(); err != nil {
			return err
		}
		segments = append(segments, &segment{number: u.segment.number, id: u.segment.id})
	}
	path := filepath.Join(u.lock.dir, newCatalogName)
	file, err := create(path)
	if err != nil {
		return err
	}
	if err := cmp.Or(u.writeCatalog(file, scope, usage, segments), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(path, filepath.Join(u.lock.dir, catalogName)); err != nil {
		return err
	}
	u.listed = u.listed[:0]
	for _, s := range segments {
		u.listed = append(u.listed, s.id)
	}
	return syncDir(u.lock.dir) // before the segments of the old catalog go
}

func (u *Update) writeCatalog(file *os.File, scope Scope, usage usage, segments []*segment) error {
	out := pages.NewWriter(file, 0)
	_ = out.Append(binary.LittleEndian.AppendUint32([]byte(magic), version)) // the writer keeps its error
	var (
		record  Record
		encoded []byte
	)
	leaves := leafWriter{out: out}
	_, err := u.merge(scope, func(e entry) error {
		if err := record.decode(e.key, e.data); err != nil {
			return err
		}
		record.refs(usage.follow)
		encoded = record.encode(encoded[:0])
		e.data = encoded
		return leaves.add(e)
	})
	if err != nil {
		return err
	}
	summary, err := leaves.end()
	if err != nil {
		return err
	}
	summary = appendNumbers(summary, int64(len(segments)))
	for _, s := range segments {
		summary = appendWords(appendNumbers(summary, int64(s.number)), s.id)
	}
	return writeEnd(out, file, summary)
}

func syncDir(path string) error {
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	_ = dir.Sync() // some file systems cannot
	return dir.Close()
}

// size returns that of the files of the index that is in place.
func (u *Update) size() (size int64) {
	names := []string{catalogName}
	for _, id := range u.listed {
		names = append(names, segmentName(id))
	}
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(u.lock.dir, name)); err == nil {
			size += info.Size()
		}
	}
	return size
}
