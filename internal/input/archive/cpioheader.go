package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strconv"

	"github.com/sgrep/sgrep/internal/input/magic"
)

const cpioMarkSize = 6

var errCpioHeader = errors.New("the cpio archive has a bad header")

// A cpioHeader has the fields that a search needs.
type cpioHeader struct{ inode, mode, links, changed, nameSize, size int64 }

// A field is a place in a header.
type field struct{ at, size int }

// A cpioLayout is one of the ways to write a header.
type cpioLayout struct {
	marks  []string
	size   int
	unit   int64    // to a multiple of which names and contents are padded
	fields [6]field // in the order of cpioHeader
	number func(raw []byte) (value int64, ok bool)
}

var (
	newFields    = [6]field{{6, 8}, {14, 8}, {38, 8}, {46, 8}, {94, 8}, {54, 8}}
	oldFields    = [6]field{{12, 6}, {18, 6}, {36, 6}, {48, 11}, {59, 6}, {65, 11}}
	binaryFields = [6]field{{4, 2}, {6, 2}, {12, 2}, {16, 4}, {20, 2}, {22, 4}}

	cpioLayouts = [...]cpioLayout{
		{marks: []string{"070701", "070702"}, size: 110, unit: 4, fields: newFields, number: hexadecimal},
		{marks: []string{"070707"}, size: 76, unit: 1, fields: oldFields, number: octal},
		{marks: []string{"\xc7\x71"}, size: 26, unit: 2, fields: binaryFields, number: littleWords},
		{marks: []string{"\x71\xc7"}, size: 26, unit: 2, fields: binaryFields, number: bigWords},
	}
)

func hexadecimal(raw []byte) (int64, bool) { return digits(raw, 16) }

func octal(raw []byte) (int64, bool) { return digits(raw, 8) }

func digits(raw []byte, base int) (int64, bool) {
	value, err := strconv.ParseUint(string(raw), base, 63)
	return int64(value), err == nil
}

func littleWords(raw []byte) (int64, bool) { return words(raw, binary.LittleEndian), true }

func bigWords(raw []byte) (int64, bool) { return words(raw, binary.BigEndian), true }

// words reads a number of 16-bit words, the highest first.
func words(raw []byte, order binary.ByteOrder) (value int64) {
	for i := 0; i < len(raw); i += 2 {
		value = value<<16 | int64(order.Uint16(raw[i:]))
	}
	return value
}

func cpioLayoutOf(head []byte) *cpioLayout {
	for i := range cpioLayouts {
		if magic.Has(head, cpioLayouts[i].marks...) {
			return &cpioLayouts[i]
		}
	}
	return nil
}

func (l *cpioLayout) parse(raw []byte) (h cpioHeader, ok bool) {
	for i, value := range [...]*int64{&h.inode, &h.mode, &h.links, &h.changed, &h.nameSize, &h.size} {
		f := l.fields[i]
		*value, ok = l.number(raw[f.at : f.at+f.size])
		if !ok {
			return h, false
		}
	}
	return h, h.nameSize > 1 && h.nameSize <= maxName
}

// isCpio looks for a header, and a name of the length that it gives. Text can start with a mark.
func isCpio(head []byte) bool {
	layout := cpioLayoutOf(head)
	if layout == nil || len(head) < layout.size {
		return false
	}
	h, ok := layout.parse(head)
	return ok && int64(bytes.IndexByte(head[layout.size:], 0)) == h.nameSize-1
}

func mayBeginCpio(head []byte) bool {
	for i := range cpioLayouts {
		l := &cpioLayouts[i]
		switch {
		case magic.Begins(head, l.marks...):
			return true
		case !magic.Has(head, l.marks...):
		case len(head) < l.size:
			return len(l.marks[0]) < cpioMarkSize || len(bytes.TrimLeft(head, "0123456789abcdefABCDEF")) == 0
		default:
			h, ok := l.parse(head)
			return ok && int64(len(head)-l.size) < h.nameSize
		}
	}
	return false
}
