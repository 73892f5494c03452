package cli

import (
	"errors"
	"fmt"
	"math/bits"
	"sync/atomic"

	"github.com/sgrep/sgrep/walk"
)

var errFilesChanged = errors.New("--shard: files came or went during the search, so the shards may not add up")

// A shard is one of several equal shares of all the bytes to be searched, taken in
// the order of the walk. Each process works out its own from the files' sizes.
type shard struct {
	index, count int64

	starts   []int64      // where each entry of the walk starts among those bytes, and then the last ends
	from, to int64        // the share
	met      atomic.Int64 // the entries of the second walk
}

// A part is what a shard has of one file. See [stream.Input].
type part struct{ from, to int64 }

// checkShard refuses what would keep the shards' outputs, end to end, from being
// that of one search.
func (s *settings) checkShard() error {
	const (
		whole   = "a file may be cut between shards"
		between = "what parts two groups of lines depends on the shards before"
		live    = "live input cannot be shared out"
	)
	for _, c := range []struct {
		given     bool
		flag, why string
	}{
		{s.report == reportCount, "-c (--count)", whole},
		{s.report == reportMatches, "--count-matches", whole},
		{s.report == reportSelected, "-l (--files-with-matches)", whole},
		{s.report == reportUnselected, "-L (--files-without-match)", whole},
		{s.maxCount >= 0, "-m (--max-count)", whole},
		{s.format.JSON, "--json", "its messages sum up whole files"},
		{s.format.Heading, "--heading", between},
		{s.after >= 0, "-A (--after-context)", between},
		{s.before >= 0, "-B (--before-context)", between},
		{s.around >= 0, "-C (--context)", between},
		{s.live.follow != followNothing, "--follow", live},
		{len(s.live.listen) > 0, "--listen", live},
		{s.log.relative != "", s.log.relative, "each shard would take it for another time; give a date too"},
	} {
		if c.given {
			return fmt.Errorf("--shard cannot go with %s: %s", c.flag, c.why)
		}
	}
	return nil
}

// measureShard walks the operands once for the sizes of the files.
func (j *job) measureShard() error {
	s := j.shard
	s.starts = []int64{0}
	err := j.list(j.roots, j.walk, func(entry *walk.Entry) error {
		if !entry.Type.IsRegular() && !entry.Type.IsDir() && entry.Err == nil {
			return fmt.Errorf("%s: --shard can share out only regular files that are given by name", j.nameOfOperand(entry.Path))
		}
		size := int64(1) // so that even an empty file, or an error, is some shard's
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() {
			size = max(info.Size(), size)
		}
		s.starts = append(s.starts, s.starts[len(s.starts)-1]+size)
		return nil
	})
	s.from, s.to = s.cut(s.index-1), s.cut(s.index)
	return err
}

// cut returns where the share with index k ends.
func (s *shard) cut(k int64) int64 {
	high, low := bits.Mul64(uint64(s.starts[len(s.starts)-1]), uint64(k))
	at, _ := bits.Div64(high, low, uint64(s.count))
	return int64(at)
}

// partOf returns the shard's part of an entry, if it has any. Without a shard, that is all.
func (s *shard) partOf(entry *walk.Entry) (p part, ok bool) {
	if s == nil {
		return part{}, true
	}
	if s.met.Add(1); entry.Index >= int64(len(s.starts)-1) {
		return part{}, false
	}
	start, end := s.starts[entry.Index], s.starts[entry.Index+1]
	if p.from = max(s.from-start, 0); s.to < end {
		p.to = s.to - start
	}
	return p, max(start, s.from) < min(end, s.to)
}

// check tells, after the search, whether it met as many files as were measured.
func (s *shard) check() error {
	if s.met.Load() != int64(len(s.starts)-1) {
		return errFilesChanged
	}
	return nil
}
