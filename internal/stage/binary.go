package stage

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/internal/stage/units"
)

// Binary says what to do with input that holds a NUL byte.
type Binary uint8

// The ways to deal with binary input.
const (
	HideBinary   Binary = iota // a NUL also ends a line, and a selected line ends the search unseen
	BinaryIsText               // a NUL is a character like any other
	SkipBinary                 // it ends the search
	SplitBinary                // it ends a line, and that is all
)

// A NULRule says how much of an input a NUL makes binary. Under each, one near the start makes all of it so.
type NULRule uint8

// The rules.
const (
	// FromItsLine is GNU grep's. The start is 32 KiB, and a later NUL makes the input binary from its line on.
	FromItsLine NULRule = iota

	// FromItsSector is ripgrep's for what it reads. A file is cut into sectors of 64 KiB, and is binary from the
	// line that reaches into the first sector with a NUL. A stream cannot be read ahead, and has only a first sector.
	// The first markSize bytes are a sector of their own.
	FromItsSector

	// IfSent is ripgrep's for what it maps. The start is 64 KiB, and a later NUL counts only if its line
	// is to go to the sink. No NUL ends a line.
	IfSent
)

// markSize is how much ripgrep reads first, to look for a byte-order mark.
const markSize = 3

// startSize returns how far into the input a NUL makes all of it binary, which is also the size of a sector.
func (rule NULRule) startSize() int {
	if rule == FromItsLine {
		return 32 << 10
	}
	return 64 << 10
}

// binaryFor returns what is done with one input.
func (o *Options) binaryFor(in *Input) Binary {
	if o.SkipUnnamed && !in.Named && o.Binary != BinaryIsText {
		return SkipBinary
	}
	return o.Binary
}

// sawNUL makes the rest binary for a NUL that is not searched, at an offset. For -1 it does nothing.
func (r *run) sawNUL(offset int64) error {
	if offset < 0 || r.binary == BinaryIsText || r.result.Binary || r.spec.NULs == IfSent && offset >= r.sniff {
		return nil
	}
	r.result.Binary = true
	r.result.BinaryAt = offset
	if r.binary == SkipBinary {
		return selector.ErrFinished
	}
	return r.turnBinary()
}

// searchAroundNUL searches a block in which the input may turn binary. No unit goes on from the text into the rest.
func (r *run) searchAroundNUL(b blocks.Block, ahead *units.Findings) error {
	start := r.text.Piece.Offset
	nul := start + int64(b.NUL)
	if r.spec.NULs == IfSent && nul >= r.sniff {
		r.selector.WatchForNUL(r.binary != SplitBinary)
		return r.searchPiece(b.Data, b.Lines, ahead)
	}
	r.result.Binary = true
	r.result.BinaryAt = nul
	text := b.Data[:min(max(r.endOfText(nul)-start, 0), int64(len(b.Data)))]
	lines := blocks.CountLines(text, r.terminator[0])
	if err := r.searchPiece(text, lines, nil); err != nil {
		r.result.Binary = r.spec.NULs == FromItsLine // under the others, a search that ends here has not met the NUL
		return err
	}
	if err := r.turnBinary(); err != nil {
		return err
	}
	return r.searchPiece(b.Data[len(text):], b.Lines-lines, nil)
}

// endOfText returns the offset from which the first NUL makes the input binary.
func (r *run) endOfText(nul int64) int64 {
	switch {
	case r.spec.NULs == FromItsSector && markSize <= nul && nul < r.sniff:
		return markSize
	case nul < r.sniff:
		return 0
	case r.hasSectors():
		return nul - nul%r.sniff
	}
	return nul
}

func (r *run) hasSectors() bool {
	return r.spec.NULs == FromItsSector && r.text.InFile() && r.binary != BinaryIsText
}

// turnBinary makes the rest of the input binary, and with it the line under way.
func (r *run) turnBinary() error {
	r.finder.Split()
	switch r.binary {
	case SkipBinary:
		if err := r.endText(nil); err != nil {
			return err
		}
		return cmp.Or(r.conclude(true), selector.ErrFinished)
	case SplitBinary:
	default:
		r.selector.HideFrom(r.text.Piece.Offset)
	}
	return nil
}

// settleBinary completes what a result says of binary input.
func (r *run) settleBinary(result *Result) {
	if nul, found := r.selector.SentNUL(); found && !result.Binary {
		result.Binary = true
		result.BinaryAt = nul
	}
	result.Skipped = result.Binary && r.binary == SkipBinary
	if result.Skipped && result.Hidden {
		result.Hidden = false
		result.Selected--
	}
	switch {
	case result.Binary && r.spec.NULs == IfSent:
		result.Bytes = min(result.Bytes, result.BinaryAt)
	case result.Skipped && r.spec.NULs == FromItsSector:
		result.Bytes = r.endOfText(result.BinaryAt)
	}
}

// A sectorReader reads what the blocks of a file may not show of a sector. A block ends within one only
// where the search is about to pass over some lines. It leaves any error for the search to meet.
type sectorReader struct {
	file   io.ReaderAt
	origin int64
	clean  int64 // the end of the latest sector that has no NUL
	buffer []byte
}

// findNUL returns how far after an offset the first one is within its sector, or -1.
func (s *sectorReader) findNUL(offset, sectorSize int64) int {
	if offset < s.clean {
		return -1
	}
	s.clean = offset + restOfSector(offset, sectorSize)
	return bytes.IndexByte(s.read(offset, s.clean), 0)
}

// lineStart returns the start of the line at an offset, or that of the sector before if the line is longer.
func (s *sectorReader) lineStart(offset, sectorSize int64, terminator byte) int64 {
	from := max(offset-sectorSize, 0)
	return from + int64(bytes.LastIndexByte(s.read(from, offset), terminator)) + 1
}

func (s *sectorReader) read(from, to int64) []byte {
	if from == to {
		return nil
	}
	s.buffer = slices.Grow(s.buffer[:0], int(to-from))
	n, _ := s.file.ReadAt(s.buffer[:to-from], s.origin+from)
	return s.buffer[:n]
}

// restOfSector returns the number of bytes from an offset to the start of a sector.
func restOfSector(offset, sectorSize int64) int64 {
	return (sectorSize - offset%sectorSize) % sectorSize
}
