package unxz

import "encoding/binary"

// A filter undoes a change that was made to the text so that it would compress better.
type filter struct {
	convert converter
	offset  uint32 // of the first byte of buffer in the text
	buffer  []byte
	done    int // how much of buffer has been given out
}

// A converter restores the start of data, which is at the given offset in the text. It returns
// how far it came. The rest is given to it again when there is more.
type converter func(data []byte, offset uint32) int

// The numbers of the filters.
const (
	deltaFilter = iota + 3
	x86Filter
	powerPCFilter
	itaniumFilter
	armFilter
	thumbFilter
	sparcFilter
	arm64Filter
	riscVFilter
)

// cutFilter reads a filter's number and settings from the fields of a block's header.
func cutFilter(fields []byte) (f filter, rest []byte, _ error) {
	if len(fields) < 2 || len(fields) < 2+int(fields[1]) {
		return f, nil, errHeader
	}
	id, settings := fields[0], fields[2:2+int(fields[1])]
	switch {
	case id == deltaFilter && len(settings) == 1:
		f.convert = (&delta{distance: settings[0] + 1}).convert
	case id != deltaFilter && len(settings) == 4:
		f.offset = binary.LittleEndian.Uint32(settings)
		f.convert = branchConverter(id)
	case len(settings) == 0:
		f.convert = branchConverter(id)
	}
	if f.convert == nil {
		return f, nil, errFilter
	}
	return f, fields[2+len(settings):], nil
}

// undo returns text as it was, valid until the next call. It keeps a few bytes back, unless
// they are the last.
func (f *filter) undo(text []byte, last bool) []byte {
	f.offset += uint32(f.done)
	f.buffer = append(f.buffer[:0], f.buffer[f.done:]...)
	f.buffer = append(f.buffer, text...)
	f.done = f.convert(f.buffer, f.offset)
	if last {
		f.done = len(f.buffer)
	}
	return f.buffer[:f.done]
}

// A delta adds to each byte the one that came so far before it.
type delta struct {
	distance byte // 0 is 256
	pos      byte
	history  [256]byte
}

func (d *delta) convert(data []byte, _ uint32) int {
	for i := range data {
		data[i] += d.history[d.pos-d.distance]
		d.history[d.pos] = data[i]
		d.pos++
	}
	return len(data)
}
