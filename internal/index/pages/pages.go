// Package pages has files in which each small page ends with a checksum. A reader checks whatever it
// reads, and little else. Offsets and sizes count only the content.
package pages

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
)

// The layout of a page. The last may be shorter.
const (
	Size        = 1 << 10
	sumSize     = 4
	contentSize = Size - sumSize
)

// ErrDamaged tells that a file is not as it was written.
var ErrDamaged = errors.New("it is damaged")

// checksum starts from the number of the page and the seed of its file, so that a page in another's place is noticed.
func checksum(seed uint32, page int64, content []byte) uint32 {
	return crc32.Update(seed+uint32(page), crc32.IEEETable, content)
}

// A Writer writes a file. It keeps its first error for Flush.
type Writer struct {
	out    *bufio.Writer
	seed   uint32
	offset int64
	page   []byte
}

// NewWriter returns a writer of a file whose readers are given the same seed.
func NewWriter(w io.Writer, seed uint32) *Writer {
	return &Writer{out: bufio.NewWriterSize(w, 256*Size), seed: seed, page: make([]byte, 0, Size)}
}

// Offset returns that of the next byte.
func (w *Writer) Offset() int64 { return w.offset }

// Append adds some content. It returns the first error so far.
func (w *Writer) Append(data []byte) (err error) {
	for len(data) > 0 && err == nil {
		n := min(len(data), contentSize-len(w.page))
		w.page = append(w.page, data[:n]...)
		w.offset += int64(n)
		data = data[n:]
		if len(w.page) == contentSize {
			err = w.endPage()
		}
	}
	return err
}

func (w *Writer) endPage() error {
	sum := checksum(w.seed, (w.offset-1)/contentSize, w.page)
	_, err := w.out.Write(binary.LittleEndian.AppendUint32(w.page, sum))
	w.page = w.page[:0]
	return err
}

// Flush ends the file.
func (w *Writer) Flush() (err error) {
	if len(w.page) > 0 {
		err = w.endPage()
	}
	return cmp.Or(err, w.out.Flush())
}

// A Reader reads a file. Several goroutines may use it at once.
type Reader struct {
	file io.ReaderAt
	size int64 // with the checksums
	seed uint32
}

// NewReader returns a reader of a file of so many bytes.
func NewReader(file io.ReaderAt, size int64, seed uint32) Reader { return Reader{file, size, seed} }

// Size returns that of the content.
func (r Reader) Size() int64 { return r.size/Size*contentSize + max(r.size%Size-sumSize, 0) }

// Read returns some content, which lies in the buffer. To ask for what the file does not have is [ErrDamaged].
func (r Reader) Read(buffer *[]byte, offset, size int64) ([]byte, error) {
	if offset < 0 || size < 0 || size > r.Size()-offset {
		return nil, ErrDamaged
	}
	if size == 0 {
		return nil, nil
	}
	page := offset / contentSize
	stored := int(min(((offset+size-1)/contentSize+1)*Size, r.size) - page*Size)
	*buffer = slices.Grow((*buffer)[:0], stored)[:stored]
	if n, err := r.file.ReadAt(*buffer, page*Size); n < stored && errors.Is(err, io.EOF) {
		return nil, ErrDamaged
	} else if n < stored {
		return nil, err
	}
	content := (*buffer)[:0]
	for data := range slices.Chunk(*buffer, Size) {
		end := len(data) - sumSize
		if checksum(r.seed, page, data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
			return nil, ErrDamaged
		}
		content = append(content, data[:end]...)
		page++
	}
	return content[offset%contentSize:][:size], nil
}

// Check reads all of the file.
func (r Reader) Check() (err error) {
	const step = 256 * contentSize
	var buffer []byte
	for offset := int64(0); offset < r.Size() && err == nil; offset += step {
		_, err = r.Read(&buffer, offset, min(step, r.Size()-offset))
	}
	return err
}
