package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

const (
	lzma2Filter    = "\x21\x01" // its number, and the length of its one setting
	footerMark     = "YZ"
	largestSetting = 30 // a window of MaxWindow
	maxBlockHeader = 1024
	maxBeforeLZMA2 = 20 // the header's size and flags, and two optional numbers
)

// An xzGuard makes up for two things that the decoder lacks. That takes data that is
// cut between two blocks for whole. And it has no limit on the window: it would
// allocate 4 GiB on the word of any block.
//
// The guard does not follow the format from block to block. It finds the filter's
// bytes, and takes them for real if they lie in a header whose checksum is right,
// as the decoder demands too.
type xzGuard struct {
	io.Reader
	recent  []byte // the last read, after enough of the one before to hold a header
	refused bool
	closed  bool // whether the bytes so far end as a whole stream does, but for padding
}

func (g *xzGuard) Read(p []byte) (int, error) {
	if g.refused {
		return 0, errWindow
	}
	n, err := g.Reader.Read(p)
	kept := min(len(g.recent), maxBlockHeader)
	g.recent = append(append(g.recent[:0], g.recent[len(g.recent)-kept:]...), p[:n]...)
	if start := greedyHeader(g.recent); start >= 0 {
		g.refused = true
		return max(start-kept, 0), errWindow
	}
	if unpadded := bytes.TrimRight(g.recent, "\x00"); len(unpadded) >= len(footerMark) {
		g.closed = bytes.HasSuffix(unpadded, []byte(footerMark))
	}
	if !g.closed && errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// greedyHeader returns the start of the first such header in data, or -1.
func greedyHeader(data []byte) int {
	for at := 0; ; at++ {
		i := bytes.Index(data[at:], []byte(lzma2Filter))
		at += i
		if i < 0 || at+2 >= len(data) {
			return -1
		}
		for start := max(at-maxBeforeLZMA2, 0); start < at && data[at+2] > largestSetting; start++ {
			end := start + 4*int(data[start])
			if end > at+2 && end+4 <= len(data) && crc32.ChecksumIEEE(data[start:end]) == binary.LittleEndian.Uint32(data[end:]) {
				return start
			}
		}
	}
}
