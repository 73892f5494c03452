package totals

import (
	"bytes"
	"encoding/binary"
)

// The key of a group is its label, a NUL, and in a histogram, its step. The label is a match, or values as a pipe
// gets them. The key of a distinct value is that of its group, the index of its field, and its text.
//
//	GET \t /pay  00  80 00 00 00 69 a4 46 60  01  bob
//
// In the order of their bytes, the groups of one label are together and by time, and each is followed by its distinct values.
const (
	labelEnd = 0x00
	afterNUL = 0xff // follows a NUL that is part of the label. No step and no index starts with it.
	stepSize = 8
)

// endLabel makes a label the start of a key.
func endLabel(label []byte) []byte {
	if bytes.IndexByte(label, 0) >= 0 {
		label = bytes.ReplaceAll(label, []byte{0}, []byte{0, afterNUL})
	}
	return append(label, labelEnd)
}

// labelSize returns the length of what endLabel has made, at the start of a key.
func labelSize(key []byte) (size int) {
	for {
		size += bytes.IndexByte(key[size:], 0) + 1
		if size == len(key) || key[size] != afterNUL {
			return size
		}
	}
}

// labelOf undoes endLabel.
func labelOf(ended []byte) []byte {
	label := ended[:len(ended)-1]
	if bytes.IndexByte(label, 0) < 0 {
		return label
	}
	return bytes.ReplaceAll(label, []byte{0, afterNUL}, []byte{0})
}

// appendStep takes its start in Unix time.
func appendStep(key []byte, start int64) []byte {
	return binary.BigEndian.AppendUint64(key, uint64(start)^1<<63)
}

func stepAt(key []byte) (start int64) { return int64(binary.BigEndian.Uint64(key) ^ 1<<63) }
