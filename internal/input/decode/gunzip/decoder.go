package gunzip

import "hash"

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
	wrapping     wrapping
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
	adler       hash.Hash32 // for zlib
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
	d.addToSum(d.window[before:d.end])
}
