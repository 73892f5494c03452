package archive

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/input/magic"
)

const (
	rpmMark       = "\xed\xab\xee\xdb"
	rpmHeaderMark = "\x8e\xad\xe8\x01"
	rpmLeadSize   = 96
)

// readRPM reads the files of a package. They are in a cpio archive, most often a compressed
// one, after a lead, a header with signatures, and a header that describes the package.
func readRPM(in *input.Input, visit visitor) error {
	s := newSequence(in, in.Pace)
	if err := cmp.Or(s.skip(rpmLeadSize), skipRPMHeader(s), s.align(8), skipRPMHeader(s)); err != nil {
		return err
	}
	var payload io.Reader = s
	if head, _ := s.source.Peek(cpioMarkSize); len(head) == cpioMarkSize && head[0] != '0' {
		unpacked := unpack.NewReader(s)
		defer unpacked.Close()
		payload = unpacked
	}
	return (&cpioReader{sequence: newSequence(payload, in.Pace), visit: visit}).read()
}

func skipRPMHeader(s *sequence) error {
	const introSize, indexEntrySize = 16, 16
	intro, err := s.take(introSize)
	if err != nil {
		return err
	}
	if !magic.Has(intro, rpmHeaderMark) {
		return errors.New("the rpm package has a bad header")
	}
	entries, data := binary.BigEndian.Uint32(intro[8:]), binary.BigEndian.Uint32(intro[12:])
	return s.skip(int64(entries)*indexEntrySize + int64(data))
}
