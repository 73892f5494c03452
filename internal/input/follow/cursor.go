package follow

import (
	"bytes"
	"errors"
	"io"
	"time"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/sgrep/sgrep/internal/input/decode"
)

var errTruncated = errors.New("file truncated; reading it from the start")

// markSize is the number of bytes by which a cursor knows its place.
const markSize = 256

// A cursor is a place in a file that may be truncated. The size does not always
// tell: the file may have grown past the place again before anybody looked. So it
// also keeps the bytes that came before.
type cursor struct {
	offset int64
	seen   int64 // offset, or more if the bytes there are only part of a character
	mark   []byte

	sniffed    bool
	compressed bool
	text       transform.Transformer // nil if the bytes are the text
	ignored    bool                  // whether the rest is not wanted
	truncated  bool                  // whether only NULs have been read since that happened
}

// changed reports whether there is something to read, or to be said.
func (f *followed) changed() bool {
	info, err := f.Stat()
	return err != nil || !f.ignored && info.Size() != f.seen || !f.inPlace()
}

func (f *followed) inPlace() bool {
	var found [markSize]byte
	n, _ := f.ReadAt(found[:len(f.mark)], f.offset-int64(len(f.mark)))
	return bytes.Equal(found[:n], f.mark)
}

// sniff finds out how the file is encoded, unless too little of it is there to tell.
func (f *followed) sniff() {
	head := make([]byte, min(max(f.info.Size(), 2<<10), decode.HeadSize))
	n, _ := f.ReadAt(head, 0) // a failure will come again, to the reader
	if head, f.seen = head[:n], int64(n); f.decoding.Marks && decode.BeginsMark(head) || n == 0 {
		return
	}
	f.sniffed, f.seen = true, 0
	if f.decoding.Decompress && decode.Compressed(head) {
		f.compressed, f.ignored = true, f.skipCompressed
		return
	}
	var mark int
	if f.text, mark = f.decoding.Charset(head); f.text == nil {
		f.text = f.decoding.Splitter(head)
	}
	f.advance(head[:mark])
}

// readOn reads text from the cursor and moves it on, or back to the start with
// errTruncated.
func (f *followed) readOn(p []byte) (int, error) {
	if !f.sniffed {
		if f.sniff(); !f.sniffed || f.ignored {
			return 0, nil
		}
	}
	raw := p
	if f.text != nil {
		raw = make([]byte, max(len(p)/utf8.UTFMax, 1))
	}
	n, err := f.ReadAt(raw, f.offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	f.active = time.Now()
	if !f.inPlace() { // asked afterwards, in case it happened in between
		f.cursor = cursor{truncated: true}
		return 0, errTruncated
	}
	made, used, seen := n, n, f.offset+int64(n)
	if f.text != nil {
		made, used, _ = f.text.Transform(p, raw[:n], false) // it stops before a part of a character
	}
	f.advance(raw[:used])
	if f.seen = seen; !f.truncated {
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
	read = read[max(len(read)-markSize, 0):]
	kept := c.mark[max(len(c.mark)+len(read)-markSize, 0):]
	c.mark = append(append(c.mark[:0], kept...), read...)
}

// skipWholeLines moves the cursor past the file's last terminator, so that a line
// that is half written is still seen whole.
func (f *followed) skipWholeLines(terminator byte) {
	if f.sniff(); !f.sniffed {
		return
	}
	if f.compressed { // what is appended is a new member
		f.offset, f.seen = f.info.Size(), f.info.Size()
		return
	}
	spelling := f.spell(terminator)
	unit := int64(len(spelling))
	block := make([]byte, 32<<10)
	for end := f.info.Size() / unit * unit; end > f.offset; {
		start := max(end-int64(len(block)), 0)
		n, _ := f.ReadAt(block[:end-start], start) // a failure will come again, to the reader
		for i := int64(n) / unit * unit; i > 0; i -= unit {
			if bytes.Equal(block[i-unit:i], spelling) {
				f.offset, f.mark = start, nil
				f.advance(block[:i])
				return
			}
		}
		end = start
	}
}

// spell returns the bytes that stand for a terminator in the file.
func (f *followed) spell(c byte) []byte {
	for _, spelling := range [][]byte{{'\r'}, {c}, {c, 0}, {0, c}, {c, 0, 0, 0}, {0, 0, 0, c}} {
		if f.text == nil {
			break
		}
		text, _, err := transform.Bytes(f.text, spelling)
		if f.text.Reset(); err == nil && bytes.Equal(text, []byte{c}) {
			return spelling
		}
	}
	return []byte{c}
}
