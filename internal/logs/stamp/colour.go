package stamp

import "bytes"

// withoutColours returns a line without its escape sequences for colours. It uses buffer if
// there are any near its start, and then gives no more than fits there.
func withoutColours(line []byte, buffer *[minReach]byte) []byte {
	if !mayHaveColours(line) {
		return line
	}
	plain := buffer[:0]
	for line = line[:min(len(line), minReach)]; ; {
		before, sequence, found := bytes.Cut(line, []byte{'\x1b'})
		plain = append(plain, before...)
		if !found {
			return plain
		}
		sequence = bytes.TrimLeft(sequence, "[(0123456789;:")
		line = sequence[min(1, len(sequence)):]
	}
}

func mayHaveColours(line []byte) bool {
	return bytes.IndexByte(line[:min(len(line), maxStartOffset)], '\x1b') >= 0
}
