package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/walk"
)

var errFilesChanged = errors.New("files came or went during the search, so the shards may not add up")

// A Shard is one of several equal shares of all the bytes to be searched, taken in the
// order of the walk. Its Index counts from 1. The zero Shard is all of them.
type Shard struct{ Index, Count int64 }

// A shardPlan is where a shard lies among the files. Each process works out its own from the
// files' sizes. A nil plan has all of every file.
type shardPlan struct {
	starts   []int64      // where each entry of the walk starts among all bytes, and then the last ends
	from, to int64        // the share
	met      atomic.Int64 // the entries of the second walk
}

// measureShard walks the roots once for the sizes of the files, if there is a shard.
func measureShard(ctx context.Context, shard Shard, listing *source.Listing) (*shardPlan, error) {
	if shard.Count == 0 {
		return nil, nil
	}
	p := &shardPlan{starts: []int64{0}}
	total := int64(0)
	err := listing.Each(ctx, func(entry *walk.Entry) error {
		if !entry.Type.IsRegular() && !entry.Type.IsDir() && entry.Err == nil {
			return &OptionError{Option: "shard", Err: fmt.Errorf("%s: only regular files that are given by name can be shared out", listing.NameOf(entry.Path))}
		}
		size := int64(1) // so that even an empty file, or an error, is some shard's
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() {
			size = max(info.Size(), size)
		}
		total += size
		p.starts = append(p.starts, total)
		return nil
	})
	p.from = fraction(total, shard.Index-1, shard.Count)
	p.to = fraction(total, shard.Index, shard.Count)
	return p, err
}

// fraction returns total·k/n, without overflow.
func fraction(total, k, n int64) int64 {
	high, low := bits.Mul64(uint64(total), uint64(k))
	quotient, _ := bits.Div64(high, low, uint64(n))
	return int64(quotient)
}

// partOf returns the shard's part of an entry, if it has any.
func (p *shardPlan) partOf(entry *walk.Entry) (part input.Part, ok bool) {
	if p == nil {
		return part, true
	}
	p.met.Add(1)
	if entry.Index >= int64(len(p.starts)-1) {
		return part, false
	}
	start, end := p.starts[entry.Index], p.starts[entry.Index+1]
	part.From = max(p.from-start, 0)
	if p.to < end {
		part.To = p.to - start
	}
	return part, max(start, p.from) < min(end, p.to)
}

// check tells, after the search, whether it met as many files as were measured.
func (p *shardPlan) check() error {
	if p != nil && p.met.Load() != int64(len(p.starts)-1) {
		return &OptionError{Option: "shard", Err: errFilesChanged}
	}
	return nil
}
