package archive

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"strconv"

	"github.com/sgrep/sgrep/internal/input"
)

// The layout of a header.
const (
	tarBlock      = 512
	tarNameField  = 100
	tarChecksumAt = 148
	tarMarkAt     = 257
	tarMark       = "ustar"
)

// The kinds of entry that GNU tar adds, and that are no files.
const (
	tarDirectoryList = 'D'
	tarVolumeLabel   = 'V'
)

func isTar(head []byte) bool {
	marked := len(head) > tarMarkAt && bytes.HasPrefix(head[tarMarkAt:], []byte(tarMark))
	return marked && bytes.IndexByte(head[:tarMarkAt], 0) >= 0 || hasTarChecksum(head)
}

// hasTarChecksum tells the headers that have no mark: those of V7, and a volume's label.
func hasTarChecksum(head []byte) bool {
	if len(head) < tarBlock || bytes.IndexByte(head[:tarBlock], 0) < 0 {
		return false
	}
	field := head[tarChecksumAt : tarChecksumAt+8]
	want, err := strconv.ParseUint(string(bytes.Trim(field, " \x00")), 8, 32)
	return err == nil && want == byteSum(head[:tarBlock])-byteSum(field)+8*' '
}

func byteSum(data []byte) (sum uint64) {
	for _, c := range data {
		sum += uint64(c)
	}
	return sum
}

// mayBeginTar takes a short name that is padded with NULs for the start of a header.
func mayBeginTar(head []byte) bool {
	return len(head) < tarBlock && bytes.Contains(head[:min(len(head), tarNameField)], []byte{0, 0, 0, 0})
}

// readTar goes on after an end mark, as tar does with --ignore-zeros.
func readTar(in *input.Input, visit visitor) error {
	s := newSequence(in, in.Pace)
	mayBegin := func(head []byte) bool { return len(head) < tarBlock }
	for {
		more, err := readOneTar(s, visit)
		if more && err == nil {
			more, err = s.afterEnd(isTar, mayBegin, visit)
		}
		if !more || err != nil {
			return err
		}
	}
}

func readOneTar(s *sequence, visit visitor) (more bool, _ error) {
	for archive := tar.NewReader(s); ; {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF) && s.offset%tarBlock != 0:
			return false, io.ErrUnexpectedEOF
		case errors.Is(err, io.EOF):
			return true, nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // names are only ever printed
			return false, err
		}
		e := entry{content: archive, path: header.Name, size: header.Size, changed: header.ModTime, pace: s.pace}
		switch header.Typeflag {
		case tar.TypeDir, tar.TypeSymlink, tar.TypeChar, tar.TypeBlock, tar.TypeFifo, tar.TypeXGlobalHeader, tarDirectoryList, tarVolumeLabel:
			continue
		case tar.TypeLink:
			e.kind = HardLink
			e.target = header.Linkname
		} // POSIX takes any other kind for a regular file
		if !visit(e) {
			return false, nil
		}
	}
}
