// Package bunzip decompresses bzip2 data, on two threads if asked to.
//
// A block is decoded in three steps: its symbols are read (symbols.go), its sorting is undone
// (unsort.go), and its runs are expanded (runs.go). Only the first depends on the blocks
// before, so the second, which waits for memory most of the time, can run beside the others.
package bunzip

import (
	"bufio"
	"errors"
	"io"
	"math/bits"
)

const (
	streamMark = 'B'<<16 | 'Z'<<8 | 'h'
	blockMark  = 0x314159265359
	endMark    = 0x177245385090
)

var (
	errMark     = errors.New("bzip2: bad magic value")
	errChecksum = errors.New("bzip2: checksum mismatch")
)

// A Reader gives the content of any number of bzip2 streams in a row, and ends before anything else.
type Reader struct {
	in       bitReader
	parallel bool

	maxBlock int    // in the present stream; 0 between streams
	checksum uint32 // of the blocks of the present stream so far
	symbols  symbolDecoder
	end      error // what comes after the blocks that have been read

	blocks      [2]block
	read, begun int // the number of blocks whose symbols have been read, and whose output has begun
	runs        runExpander
	err         error
}

// NewReader returns a reader of what packed holds. A parallel one reads a block ahead, so its
// input must not keep it waiting.
func NewReader(packed *bufio.Reader, parallel bool) *Reader {
	return &Reader{in: bitReader{source: packed}, parallel: parallel}
}

func (r *Reader) Read(p []byte) (int, error) {
	for r.err == nil && len(p) > 0 {
		if n := r.runs.expand(p); n > 0 {
			return n, nil
		}
		r.err = r.nextBlock()
	}
	return 0, r.err
}

// Unused returns the bytes that have been read from the input and not decoded.
func (r *Reader) Unused() []byte { return r.in.unused() }

// nextBlock checks the block that has been put out, and begins the next.
func (r *Reader) nextBlock() error {
	if !r.runs.intact() {
		return errChecksum
	}
	wanted := 1
	if r.parallel {
		wanted = len(r.blocks)
	}
	for r.end == nil && r.read < r.begun+wanted {
		r.end = r.readBlock(&r.blocks[r.read%wanted])
	}
	if r.begun == r.read {
		return r.end
	}
	b := &r.blocks[r.begun%wanted]
	r.begun++
	b.unsorting.Wait()
	r.runs = runExpander{text: b.text, want: b.checksum}
	return nil
}

// readBlock reads the next block, and starts to unsort it.
func (r *Reader) readBlock(b *block) error {
	err := r.findBlock()
	if err == nil {
		b.checksum = uint32(r.in.take(32))
		r.checksum = bits.RotateLeft32(r.checksum, 1) ^ b.checksum
		err = r.symbols.decode(&r.in, b, r.maxBlock)
	}
	if failure := r.in.failure(); failure != nil {
		return failure
	}
	if err != nil {
		return err
	}
	r.read++
	if r.parallel {
		b.unsorting.Go(b.unsort)
	} else {
		b.unsort()
	}
	return nil
}

// findBlock reads past the mark of the next block, and past the ends of streams before that.
func (r *Reader) findBlock() error {
	for {
		if r.maxBlock == 0 {
			if err := r.beginStream(); err != nil {
				return err
			}
		}
		switch r.in.take(48) {
		case blockMark:
			return nil
		case endMark:
			if uint32(r.in.take(32)) != r.checksum {
				return errChecksum
			}
			r.in.align()
			r.maxBlock = 0
		default:
			return errMark
		}
	}
}

func (r *Reader) beginStream() error {
	r.in.need(32)
	level := r.in.bits >> 32 & 0xff
	if r.in.bits>>40 != streamMark || level < '1' || level > '9' {
		return io.EOF
	}
	r.in.skip(32)
	r.maxBlock = int(level-'0') * 100_000
	r.checksum = 0
	return nil
}
