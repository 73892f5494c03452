package ranges

import (
	"slices"

	"github.com/sgrep/sgrep/internal/stage/blocks"
)

// An Outline is what an index knows of the start of a text. Each unit that may be selected or warned of has
// a line in a block that is [Wanted] or [Doubtful], or after the last block.
type Outline struct {
	Blocks []Block

	// TimeFormat is the fingerprint of the reader of the blocks' times. A search that has another cannot rely on those.
	TimeFormat uint64

	// Decoded tells that the text would be a stream without the index, so that its times are to be read like those of one.
	Decoded bool

	// Skipped is the number of bytes that the search has left out.
	Skipped int64
}

// A Block is some whole lines.
type Block struct {
	End     blocks.Position
	Verdict Verdict
}

// A Verdict tells whether a block must be searched.
type Verdict uint8

// The verdicts. Each is a weaker reason to skip a block than the one before.
const (
	LacksStrings Verdict = iota
	OutsideWindow
	Doubtful // it is outside the window, but has a time that a search warns of
	Wanted
)

// BlockAt returns the index of the first block that starts at an offset or after it.
func (o *Outline) BlockAt(offset int64) int {
	if offset == 0 {
		return 0
	}
	before, _ := slices.BinarySearchFunc(o.Blocks, offset, func(b Block, offset int64) int { return int(min(max(b.End.Offset-offset, -1), 1)) })
	return min(before+1, len(o.Blocks))
}

// Start returns that of a block. After the last, it is the start of what is not known.
func (o *Outline) Start(block int) blocks.Position {
	if block == 0 {
		return blocks.Position{}
	}
	return o.Blocks[block-1].End
}

// NextGap returns the first run of blocks from one on whose verdicts are at most the weakest, and that has a least number of
// blocks or goes on to the last. It is empty if there is none.
func (o *Outline) NextGap(block int, weakest Verdict, least int) Gap {
	first := block
	for ; block < len(o.Blocks); block++ {
		switch {
		case o.Blocks[block].Verdict <= weakest:
		case block-first >= least:
			return Gap{o.Start(first), o.Start(block)}
		default:
			first = block + 1
		}
	}
	return Gap{o.Start(first), o.Start(block)}
}

// Count returns the number of blocks with a verdict.
func (o *Outline) Count(verdict Verdict) (n int) {
	for i := range o.Blocks {
		if o.Blocks[i].Verdict == verdict {
			n++
		}
	}
	return n
}
