package gunzip

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"

	"github.com/sgrep/sgrep/internal/input/decode/members"
)

const (
	headerSize = 10
	minMember  = headerSize + 2 + 8 // with an empty block and the trailer
	markBytes  = "\x1f\x8b\x08"
)

// Members returns the format of gzip, for a reader that decodes members side by side.
func Members() members.Format {
	return members.Format{Measure: measure, NewDecoder: newWholeDecoder}
}

// measure takes the size of the text from the member's last four bytes.
func measure(data []byte) (size, room int) {
	size = declaredSize(data)
	if size < minMember {
		size = nextHeader(data)
	}
	if size == 0 || size > len(data) {
		return 0, 0
	}
	text := min(binary.LittleEndian.Uint32(data[size-4:]), math.MaxInt32/2)
	return size, int(text) + minRoom + 1
}

// declaredSize returns the size of a member of BGZF, whose only extra field tells it, or else zero.
func declaredSize(data []byte) int {
	const field = "\x06\x00BC\x02\x00" // the size of all extra fields, and the name and the size of this one
	const at = headerSize + len(field)
	if len(data) < at+2 || data[len(markBytes)]&hasExtra == 0 || string(data[headerSize:at]) != field {
		return 0
	}
	return 1 + int(binary.LittleEndian.Uint16(data[at:]))
}

// nextHeader returns the place of the first bytes after a member's start that look like a usual
// header, or zero. In noise, about one place in 2³⁶ does.
func nextHeader(data []byte) int {
	const reservedFlags, lastSystem, unknownSystem = 0xe0, 19, 255
	for at := minMember; at < len(data); at++ {
		skipped := bytes.Index(data[at:], []byte(markBytes))
		at += skipped
		if skipped < 0 || at+headerSize > len(data) {
			break
		}
		flags, hints, system := data[at+3], data[at+8], data[at+9]
		if flags&reservedFlags == 0 && hints&^6 == 0 && (system <= lastSystem || system == unknownSystem) {
			return at
		}
	}
	return 0
}

func newWholeDecoder() members.Decoder {
	d := new(decoder)
	return func(member, room []byte) (n int, ok bool) {
		d.bitReader = bitReader{in: member, sourceErr: io.EOF}
		d.phase = atHeader
		d.moveTo(room, 0)
		ended := false
		for !ended && d.hasRoom() && d.err == nil {
			ended = d.phase == atTrailer
			d.step(len(room))
		}
		return d.end, ended && d.err == nil && d.bitOffset() == 8*int64(len(member))
	}
}
