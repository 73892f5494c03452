package archive

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
)

const (
	zipEndSize      = 22 // without the comment
	zip64EndSize    = 56
	zip64Pointer    = 20 // the size of the record between those two
	zip64EndMark    = "PK\x06\x06"
	zipEndLookahead = 65 << 10 // the longest comment, and some padding
)

// A zipEnd is what the records at the end of a zip archive say.
type zipEnd struct {
	base, end int64 // the offsets in the file that the archive's own count from, and after it
	split     bool  // whether it is the last of several files
}

// findZipEnd looks for the last such records in some data.
func findZipEnd(data *io.SectionReader) (z zipEnd, found bool) {
	tail := readAt(data, data.Size()-zipEndLookahead, data.Size())
	if !bytes.Contains(tail, []byte(emptyZipMark)) { // which is many times as fast as a search from the end
		return z, false
	}
	at := bytes.LastIndex(tail[:max(len(tail)-zipEndSize+len(emptyZipMark), 0)], []byte(emptyZipMark))
	if at < 0 {
		return z, false
	}
	record, offset := tail[at:], data.Size()-int64(len(tail)-at)
	disk := binary.LittleEndian.Uint16(record[4:])
	z.split = disk != 0 && disk != math.MaxUint16
	z.end = min(offset+zipEndSize+int64(binary.LittleEndian.Uint16(record[20:])), data.Size())

	// The index ends where these records start, and they give its size and its offset.
	z.base = offset - int64(binary.LittleEndian.Uint32(record[12:])) - int64(binary.LittleEndian.Uint32(record[16:]))
	offset -= zip64Pointer + zip64EndSize
	if record := readAt(data, offset, offset+zip64EndSize); len(record) == zip64EndSize && bytes.HasPrefix(record, []byte(zip64EndMark)) {
		z.base = offset - int64(binary.LittleEndian.Uint64(record[40:])) - int64(binary.LittleEndian.Uint64(record[48:]))
	}
	return z, z.base > -maxZipCopy && z.base <= z.end
}

// A shifted is some data from an offset on. Before its start, it has zeros.
type shifted struct {
	data io.ReaderAt
	base int64
}

func (s shifted) ReadAt(p []byte, offset int64) (int, error) {
	offset += s.base
	zeros := int(min(max(-offset, 0), int64(len(p))))
	clear(p[:zeros])
	n, err := s.data.ReadAt(p[zeros:], max(offset, 0))
	return zeros + n, err
}

// readAt returns what there is between two offsets. Whoever reads the data meets any error again.
func readAt(data io.ReaderAt, from, to int64) []byte {
	from = max(from, 0)
	part := make([]byte, max(to-from, 0))
	n, _ := data.ReadAt(part, from)
	return part[:n]
}
