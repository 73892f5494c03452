package source

import (
	"bytes"
	"errors"
	"io"
	"time"
)

var errTruncated = errors.New("file truncated; reading it from the start")

// markSize is the number of bytes by which a cursor knows its place.
const markSize = 256

// A cursor is a place in a file that may be truncated. The size does not always
// tell: the file may have grown past the place again before anybody looked. So it
// also keeps the bytes that came before.
type cursor struct {
	offset    int64
	mark      []byte
	truncated bool // whether only NULs have been read since that happened
}

// changed reports whether there is something to read, or to be said.
func (f *followed) changed() bool {
	info, err := f.Stat()
	return err != nil || info.Size() != f.offset || !f.inPlace()
}

func (f *followed) inPlace() bool {
	var found [markSize]byte
	n, _ := f.ReadAt(found[:len(f.mark)], f.offset-int64(len(f.mark)))
	return bytes.Equal(found[:n], f.mark)
}

// readOn reads from the cursor and moves it on, or back to the start with errTruncated.
func (f *followed) readOn(p []byte) (int, error) {
	for {
		n, err := f.ReadAt(p, f.offset)
		if err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
		f.active = time.Now()
		if !f.inPlace() { // asked afterwards, in case it happened in between
			f.cursor = cursor{truncated: true}
			return 0, errTruncated
		}
		f.advance(p[:n])
		if !f.truncated || n == 0 {
			return n, nil
		}
		// A writer that does not append goes on at its old offset, behind a hole.
		if text := bytes.TrimLeft(p[:n], "\x00"); len(text) > 0 {
			f.truncated = false
			return copy(p, text), nil
		}
	}
}

func (c *cursor) advance(read []byte) {
	c.offset += int64(len(read))
	read = read[max(len(read)-markSize, 0):]
	kept := c.mark[max(len(c.mark)+len(read)-markSize, 0):]
	c.mark = append(append(c.mark[:0], kept...), read...)
}

// skipWholeLines moves the cursor past the file's last terminator, so that a line
// that is half written is still seen whole.
func (f *followed) skipWholeLines(terminator byte) {
	block := make([]byte, 32<<10)
	for end := f.info.Size(); end > 0; {
		start := max(end-int64(len(block)), 0)
		n, _ := f.ReadAt(block[:end-start], start) // a failure will come again, to the reader
		if i := bytes.LastIndexByte(block[:n], terminator); i >= 0 {
			f.offset = start
			f.advance(block[:i+1])
			return
		}
		end = start
	}
}
