package follow

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// sampleSize is how much of a file's text is compared with that of others. Logs may share a long banner.
const sampleSize = 64 << 10

// A sample is an open file that has turned up, and may be a copy of one that is followed.
type sample struct {
	*os.File
	info       fs.FileInfo
	head       []byte // of its text, up to sampleSize
	compressed bool
	unfinished bool // whether it is compressed, and ends before its head is whole
}

func openSample(path string) (*sample, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return nil, err
	}
	return &sample{File: file, info: info, head: readAt(file, 0, int(min(info.Size(), sampleSize)))}, nil
}

// readAt returns what there is of so many bytes. Whoever reads the file meets any error again.
func readAt(file io.ReaderAt, offset int64, size int) []byte {
	data := make([]byte, size)
	n, _ := file.ReadAt(data, offset)
	return data[:n]
}

// unpackHead puts the start of the text in place of a head that is compressed.
func (s *sample) unpackHead() {
	s.unfinished = unpack.MayBegin(s.head)
	s.compressed = s.unfinished || unpack.Compressed(s.head)
	if !s.compressed {
		return
	}
	text := s.text()
	defer text.Close()
	var err error
	s.head, err = io.ReadAll(io.LimitReader(text, sampleSize))
	s.unfinished = s.unfinished || len(s.head) < sampleSize && errors.Is(err, unpack.ErrCutShort)
}

func (s *sample) text() *unpack.Reader {
	text := unpack.NewReader(io.NewSectionReader(s.File, 0, math.MaxInt64))
	text.Lenient = true
	return text
}

// unpack puts an unnamed file with all the text in place of a compressed one.
func (s *sample) unpack() error {
	plain, err := fsys.TempFile()
	if err != nil {
		return fmt.Errorf("cannot decompress it to a temporary file: %w", fsys.Cause(err))
	}
	text := s.text()
	defer text.Close()
	if _, err := io.Copy(plain, text); err != nil {
		plain.Close()
		return err
	}
	s.Close()
	s.File = plain
	return nil
}

// isStartOf reports whether a plain sample has what a file starts with, by its first and last bytes.
func (s *sample) isStartOf(file *followedFile) bool {
	from := max(s.info.Size()-fingerprintSize, 0)
	last := readAt(s, from, fingerprintSize)
	return file.startsWith(s.head) && bytes.Equal(readAt(file, from, len(last)), last)
}

// startsLike reports whether the sample and a head agree as far as both go.
func (s *sample) startsLike(head []byte) bool {
	n := min(len(s.head), len(head))
	return n > 0 && bytes.Equal(s.head[:n], head[:n])
}

// inherit returns the cursor to go on from, if the sample is a copy of the content that c was in.
// The copy may end before c, as lines may have been read that came after it was made.
func (s *sample) inherit(c cursor) (_ cursor, isCopy bool) {
	info, err := s.Stat()
	if err != nil {
		return c, false
	}
	if info.Size() < c.offset {
		c.offset = info.Size()
		c.fingerprint = readAt(s, max(c.offset-fingerprintSize, 0), int(min(c.offset, fingerprintSize)))
	}
	c.seen = c.offset
	c.head = slices.Clone(s.head[:min(len(s.head), headSize)])
	return c, c.fits(s)
}
