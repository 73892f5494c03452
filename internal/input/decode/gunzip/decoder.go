package gunzip

import (
	"errors"
	"io"
)

// mark is the first three bytes of a member, the first lowest.
const mark = 0x088b1f

var errChecksum = errors.New("wrong checksum")

// A phase tells what comes next.
type phase uint8

const (
	atHeader phase = iota
	atBlockHeader
	inStoredBlock
	inCodedBlock
	atTrailer
)

// A decoder goes through members step by step, and writes their text to the window that it is given.
type decoder struct {
	inflater
	phase        phase
	windowOffset int64       // in the text
	recording    *recording  // nil unless points are wanted
	stop         func() bool // if set, tells whether to end before a member

	// The present block.
	final   bool
	fixed   bool // whether the tables are those of the fixed codes
	stored  int  // the bytes left of a stored block
	lengths codeLengths
	book    codeBook

	// The text of the present member so far.
	crc, size   uint32
	checksummer checksummer
}

func (d *decoder) textOffset() int64 { return d.windowOffset + int64(d.end) }

// reach returns how much of the text a match may still copy.
func (d *decoder) reach() int {
	if d.phase == atHeader || d.phase == atTrailer {
		return 0
	}
	return min(d.end-d.start, history)
}

// moveTo changes to another window, in which the text ends at end. It must hold what is in reach.
func (d *decoder) moveTo(window []byte, end int) {
	d.windowOffset += int64(d.end - end)
	d.start = end - d.reach()
	d.window = window
	d.end = end
}

// hasRoom reports whether the window can take another step.
func (d *decoder) hasRoom() bool { return d.end < len(d.window)-minRoom }

// mayWait reports whether the next step may have to read input.
func (d *decoder) mayWait() bool { return d.phase == atHeader || len(d.in)-d.pos < maxBlockHeader }

// step reads a header or a trailer, or makes up to about so many bytes of text.
func (d *decoder) step(wanted int) {
	before := d.end
	d.limit = min(d.end+wanted, len(d.window)-minRoom)
	if d.recording != nil {
		d.recording.beforeStep(d)
	}
	switch d.phase {
	case atHeader:
		d.header()
	case atBlockHeader:
		d.blockHeader()
	case inStoredBlock:
		d.copyStored()
	case inCodedBlock:
		d.inflate()
	case atTrailer:
		d.trailer()
	}
	d.crc = d.checksummer.update(d.crc, d.window[before:d.end])
	d.size += uint32(d.end - before)
}

// The flags of a header that announce optional fields.
const (
	hasCRC = 1 << (iota + 1)
	hasExtra
	hasName
	hasComment
)

func (d *decoder) header() {
	if !d.has(24) || d.bits&(1<<24-1) != mark || d.stop != nil && d.stop() {
		d.fail(io.EOF)
		return
	}
	if d.recording != nil {
		d.recording.Start(d.bitOffset()/8, d.textOffset())
	}
	d.drop(24)
	flags := d.take(8)
	d.skipBytes(6) // the time, and hints
	if flags&hasExtra != 0 {
		d.skipBytes(int(d.take(16)))
	}
	for _, text := range []uint32{hasName, hasComment} {
		for flags&text != 0 && d.take(8) != 0 {
			continue
		}
	}
	if flags&hasCRC != 0 {
		d.skipBytes(2)
	}
	d.crc = 0
	d.size = 0
	d.start = d.end
	d.phase = atBlockHeader
}

func (d *decoder) trailer() {
	d.align()
	if d.take(32) != d.crc || d.take(32) != d.size {
		d.fail(errChecksum)
	}
	d.phase = atHeader
}
