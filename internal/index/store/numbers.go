package store

import (
	"encoding/binary"
	"math"
)

// appendNumbers appends each in as few bytes as it needs.
func appendNumbers(out []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		out = binary.AppendUvarint(out, uint64(n))
	}
	return out
}

// appendField appends some bytes after their number.
func appendField(out, data []byte) []byte {
	return append(appendNumbers(out, int64(len(data))), data...)
}

// A decoder takes values from the start of some data. After an error, all are zero.
type decoder struct {
	data []byte
	err  error
}

func (d *decoder) require(holds bool) {
	if !holds {
		*d = decoder{err: ErrDamaged}
	}
}

func (d *decoder) number() int64 {
	if len(d.data) > 0 && d.data[0] < 0x80 {
		n := d.data[0]
		d.data = d.data[1:]
		return int64(n)
	}
	n, size := binary.Uvarint(d.data)
	d.data = d.data[max(size, 0):]
	d.require(size > 0)
	return int64(n)
}

// upTo takes a number from zero to most.
func (d *decoder) upTo(most int64) int64 {
	n := d.number()
	d.require(0 <= n && n <= most)
	if d.err != nil {
		return 0
	}
	return n
}

// count takes the number of things that follow, of which each has at least a byte.
func (d *decoder) count() int {
	n := d.upTo(math.MaxInt32)
	d.require(n <= int64(len(d.data)))
	return min(int(n), len(d.data))
}

func (d *decoder) field() []byte {
	size := d.count()
	field := d.data[:size]
	d.data = d.data[size:]
	return field
}

// word takes eight bytes.
func (d *decoder) word() uint64 {
	d.require(len(d.data) >= 8)
	if d.err != nil {
		return 0
	}
	word := binary.LittleEndian.Uint64(d.data)
	d.data = d.data[8:]
	return word
}

func (d *decoder) ref() Ref {
	return Ref{Segment: uint8(d.upTo(math.MaxUint8)), Item: uint32(d.upTo(math.MaxUint32)), Column: uint16(d.upTo(math.MaxUint16))}
}

// end returns any error, and one if data is left.
func (d *decoder) end() error {
	d.require(len(d.data) == 0)
	return d.err
}
