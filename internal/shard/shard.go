// Package shard works out which files, and which parts of them, are the share of one process in a search.
package shard

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/bits"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/walk"
)

var errFilesChanged = errors.New("files came or went during the search, so the shards may not add up")

// An ID names one of several equal shares of all the bytes to be searched, taken in the
// order of the walk. Its Index counts from 1. The zero ID is all of them.
type ID = partial.ID

// A Plan is where a shard lies among the files. Each process works out its own from the
// files' sizes. A nil plan has all of every file.
type Plan struct {
	entries     int64          // of the first walk
	met         atomic.Int64   // the entries of the second
	size        int64          // of all files
	files       partial.Digest // of their names and sizes
	changes     partial.Digest // of the times at which they were changed
	first, last edge           // for an empty share, the last comes before the first
}

// An edge is the entry in which a shard starts or ends.
type edge struct {
	index  int64
	root   int   // the index of that
	offset int64 // within it; zero if the shard goes to that end of it
}

// Measure walks the roots once for the sizes of the files, if there is a shard.
func Measure(ctx context.Context, shard ID, listing *source.Listing) (*Plan, error) {
	if shard.Count == 0 {
		return nil, nil
	}
	var (
		p      Plan
		sizes  spool.Spool // for each entry, its size and the index of its root
		record []byte
	)
	defer sizes.Reset()
	err := listing.Each(ctx, func(entry *walk.Entry, root *source.Root) error {
		size, changed, err := sizeToShare(entry, root)
		if err != nil {
			return fmt.Errorf("%s: %w", listing.NameOf(entry.Path), err)
		}
		p.entries++
		p.size += size
		p.files.Add(listing.NameOf(entry.Path), size)
		p.changes.Add("", changed)
		record = binary.AppendVarint(binary.AppendVarint(record[:0], size), int64(entry.RootIndex))
		_, err = sizes.Write(record)
		return err
	})
	if cause := context.Cause(ctx); cause != nil && errors.Is(err, cause) {
		return nil, source.CutShort(ctx)
	}
	if err != nil {
		return nil, err
	}
	from, to := Fraction(p.size, shard.Index-1, shard.Count), Fraction(p.size, shard.Index, shard.Count)
	return &p, p.findEdges(bufio.NewReader(io.NewSectionReader(&sizes, 0, sizes.Len())), from, to)
}

// sizeToShare is at least 1, so that even an empty file, or an error, is some shard's. It also returns the Unix time of a file's last change.
func sizeToShare(entry *walk.Entry, root *source.Root) (size, changed int64, _ error) {
	switch {
	case entry.Err != nil && root != nil && !errors.Is(entry.Err, fs.ErrNotExist):
		return 0, 0, entry.Err // the other shards may have had the rest of this listing
	case entry.Err == nil && !entry.Type.IsRegular() && !entry.Type.IsDir():
		return 0, 0, errors.New("only regular files that are given by name can be shared out")
	}
	if info, err := source.Describe(entry, root); err == nil && info.Mode().IsRegular() {
		return max(info.Size(), 1), info.ModTime().Unix(), nil
	}
	return 1, 0, nil
}

// findEdges takes the share as two offsets among all bytes.
func (p *Plan) findEdges(sizes io.ByteReader, from, to int64) error {
	p.last = edge{index: -1, root: -1}
	for index, start := int64(0), int64(0); start < to && from < to; index++ {
		size, errSize := binary.ReadVarint(sizes)
		root, errRoot := binary.ReadVarint(sizes)
		if err := cmp.Or(errSize, errRoot); err != nil {
			return err
		}
		if start <= from {
			p.first = edge{index: index, root: int(root), offset: from - start}
		}
		p.last = edge{index: index, root: int(root)}
		if to < start+size {
			p.last.offset = to - start
		}
		start += size
	}
	return nil
}

// Fraction returns total·k/n, without overflow.
func Fraction(total, k, n int64) int64 {
	high, low := bits.Mul64(uint64(total), uint64(k))
	quotient, _ := bits.Div64(high, low, uint64(n))
	return int64(quotient)
}

// PartOf returns the shard's part of an entry, if it has any.
func (p *Plan) PartOf(entry *walk.Entry) (part input.Part, ok bool) {
	if p == nil {
		return part, true
	}
	p.met.Add(1)
	if entry.Index == p.first.index {
		part.From = p.first.offset
	}
	if entry.Index == p.last.index {
		part.To = p.last.offset
	}
	return part, p.first.index <= entry.Index && entry.Index <= p.last.index
}

// Narrow returns the shard's access to a root that is one file, given that of a search of all.
func (p *Plan) Narrow(access source.Access, root int) source.Access {
	switch {
	case p == nil:
		return access
	case root < p.first.root || root > p.last.root:
		return source.NoAccess
	case root == p.first.root && p.first.offset > 0, root == p.last.root && p.last.offset > 0:
		return min(access, source.StartFirst)
	}
	return access
}

// Check tells, after the search, whether it met as many files as were measured.
func (p *Plan) Check() error {
	if p != nil && p.met.Load() != p.entries {
		return errFilesChanged
	}
	return nil
}

// Files describes the names and sizes of all files, on which the shards must agree.
func (p *Plan) Files() string {
	return fmt.Sprintf("%d in all, of %d bytes, with the digest %s", p.entries, p.size, &p.files)
}

// Changes describes the times at which they were changed.
func (p *Plan) Changes() string { return p.changes.String() }
