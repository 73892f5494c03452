package follow

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

var (
	errTruncated       = errors.New("file truncated; reading it from the start")
	errTruncatedUnread = fmt.Errorf("%w; its last lines had not been read, and no copy of it is beside it", errTruncated)
)

// A cursor keeps so many bytes from before its position, and from the start of its file.
const (
	fingerprintSize = 256
	headSize        = 1 << 10
)

// A followedFile is an open file, and how far it has been read.
type followedFile struct {
	*os.File
	info         fs.FileInfo
	owner        *tail // nil while it is between two names
	lastOwner    *tail
	hasOwnerName bool // whether its owner's name still leads to it
	listed       bool // whether any followed name does
	lastActive   time.Time
	decoding     *decode.Options
	cursor
}

// A cursor is a position in a file that may be truncated. The size does not always
// show that: the file may have grown past the position again before it is checked.
// So the cursor also keeps the bytes before the position, as a fingerprint.
type cursor struct {
	offset      int64
	seen        int64 // offset, or more if the bytes there are only part of a character
	size        int64 // the most that the file was seen to have
	fingerprint []byte
	head        []byte // by which a copy is known when the file has been truncated

	sniffed    bool
	compressed bool
	decoder    transform.Transformer // nil if the bytes are the text
	ignored    bool                  // whether the rest is not wanted
	wiped      bool                  // whether that is so as it was overwritten after it had lost its name
	truncated  bool                  // whether only NULs have been read since a truncation
}

// changed reports whether there is something to read, or an error or truncation to report.
func (f *followedFile) changed() bool {
	info, err := f.Stat()
	if err == nil {
		f.size = max(f.size, info.Size())
	}
	return err != nil || !f.ignored && info.Size() != f.seen || !f.fits(f)
}

// fits reports whether a file has the cursor's fingerprint.
func (c *cursor) fits(file io.ReaderAt) bool {
	var found [fingerprintSize]byte
	n, _ := file.ReadAt(found[:len(c.fingerprint)], c.offset-int64(len(c.fingerprint)))
	return bytes.Equal(found[:n], c.fingerprint)
}

func (f *followedFile) startsWith(text []byte) bool {
	return bytes.Equal(readAt(f, 0, len(text)), text)
}

// intact reports whether the file has not been truncated, and then brings head up to date. The
// head counts only before anything has been read: some programs rewrite a header in place.
func (f *followedFile) intact() bool {
	if len(f.head) == headSize && f.offset > 0 {
		return f.fits(f)
	}
	head := readAt(f, 0, headSize)
	if !f.fits(f) || f.offset == 0 && !bytes.HasPrefix(head, f.head) {
		return false
	}
	f.head = head
	return true
}

// sniff finds out how the file is encoded, unless too little of it is there to tell.
func (f *followedFile) sniff() {
	head := make([]byte, min(max(f.info.Size(), 2<<10), decode.HeadSize))
	n, _ := f.ReadAt(head, 0) // the reader will meet any error again
	head = head[:n]
	f.seen = int64(n)
	if f.decoding.Marks && decode.BeginsMark(head) || n == 0 {
		return
	}
	f.sniffed = true
	f.seen = 0
	if f.decoding.Decompress && unpack.Compressed(head) {
		f.compressed = true
		return
	}
	var bomSize int
	f.decoder, bomSize = f.decoding.Charset(head)
	if f.decoder == nil {
		f.decoder = f.decoding.Splitter(head)
	}
	f.advance(head[:bomSize])
}

// readText reads text from the cursor and moves it on, unless it returns errTruncated.
func (f *followedFile) readText(p []byte) (int, error) {
	if !f.sniffed {
		return 0, nil
	}
	raw := p
	if f.decoder != nil {
		raw = make([]byte, max(len(p)/utf8.UTFMax, 1))
	}
	n, err := f.ReadAt(raw, f.offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	f.lastActive = time.Now()
	if !f.intact() { // checked after the read, in case the file was truncated just before it
		return 0, errTruncated
	}
	made := n
	used := n
	seen := f.offset + int64(n)
	if f.decoder != nil {
		made, used, _ = f.decoder.Transform(p, raw[:n], false) // it stops before a part of a character
	}
	f.advance(raw[:used])
	f.seen = seen
	if !f.truncated || f.compressed {
		return made, nil
	}
	// A writer that does not append goes on at its old offset, behind a hole.
	text := bytes.TrimLeft(p[:made], "\x00")
	f.truncated = len(text) == 0
	return copy(p, text), nil
}

func (c *cursor) advance(read []byte) {
	c.offset += int64(len(read))
	c.seen = c.offset
	read = read[max(len(read)-fingerprintSize, 0):]
	kept := c.fingerprint[max(len(c.fingerprint)+len(read)-fingerprintSize, 0):]
	c.fingerprint = append(c.fingerprint[:0], kept...)
	c.fingerprint = append(c.fingerprint, read...)
}

// skipWholeLines moves the cursor past the last terminator before an offset, so that a line
// that is half written is still seen whole.
func (f *followedFile) skipWholeLines(terminator byte, offset int64) {
	f.sniff()
	if !f.sniffed {
		return
	}
	if f.compressed { // what is appended is a new member
		f.offset = f.info.Size()
		f.seen = f.info.Size()
		return
	}
	spelling := f.encodeTerminator(terminator)
	unit := int64(len(spelling))
	block := make([]byte, 32<<10)
	for end := offset / unit * unit; end > f.offset; {
		start := max(end-int64(len(block)), 0)
		n, _ := f.ReadAt(block[:end-start], start) // the reader will meet any error again
		for i := int64(n) / unit * unit; i > 0; i -= unit {
			if bytes.Equal(block[i-unit:i], spelling) {
				f.offset = start
				f.fingerprint = nil
				f.advance(block[:i])
				return
			}
		}
		end = start
	}
}

// encodeTerminator returns the bytes that stand for a terminator in the file.
func (f *followedFile) encodeTerminator(c byte) []byte {
	for _, spelling := range [][]byte{{'\r'}, {c}, {c, 0}, {0, c}, {c, 0, 0, 0}, {0, 0, 0, c}} {
		if f.decoder == nil {
			break
		}
		text, _, err := transform.Bytes(f.decoder, spelling)
		f.decoder.Reset()
		if err == nil && bytes.Equal(text, []byte{c}) {
			return spelling
		}
	}
	return []byte{c}
}
