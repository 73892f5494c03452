package archive

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const (
	zipMark      = "PK\x03\x04" // of a member's own header
	emptyZipMark = "PK\x05\x06" // of the record at the end
	splitZipMark = "PK\x07\x08"

	zipHeaderSize = 30 // without the name and the extensions
	zipEndSize    = 22 // without the comment

	// maxZipCopy is the largest zip archive that is copied to a temporary file.
	// Its index is at its end, so it cannot be read as a stream.
	maxZipCopy = 4 << 30
)

var (
	errZipIndex = errors.New("the zip archive has no index at its end: it is cut short or damaged")
	errSplitZip = errors.New("a zip archive that is split into several files cannot be read; zip -s 0 joins them")
)

func readZip(in *input.Input, visit visitor) error {
	if in.File != nil {
		data, err := restOf(in.File)
		if err != nil {
			return err
		}
		return readZipAt(data, visit)
	}
	copied, data, err := copyToTemp(in)
	if err != nil {
		return err
	}
	defer copied.Close()
	return readZipAt(data, visit)
}

func readZipAt(data *io.SectionReader, visit visitor) error {
	archive, err := openZip(data)
	if err != nil {
		return err
	}
	stub := io.NewSectionReader(data, 0, stubSize(archive, data))
	before := entry{kind: Stub, content: stub}
	if EndsWithZip(stub) { // several end to end
		before.kind = Rest
	}
	if stub.Size() <= int64(len(splitZipMark)) || visit(before) {
		visitZip(archive, visit)
	}
	return nil
}

// restOf returns a file from its position on, and leaves it there.
func restOf(file input.File) (*io.SectionReader, error) {
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, err
	}
	end, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	_, err = file.Seek(start, io.SeekStart)
	return io.NewSectionReader(file, start, max(end-start, 0)), err
}

// copyToTemp returns a file to close, and the copy in it.
func copyToTemp(in io.Reader) (*os.File, *io.SectionReader, error) {
	file, err := fsys.TempFile()
	if err != nil {
		return nil, nil, fmt.Errorf("cannot copy the zip archive to a temporary file: %w", fsys.Cause(err))
	}
	size, err := io.CopyN(file, in, maxZipCopy+1)
	if err == nil {
		err = fmt.Errorf("a zip archive that is not a file of its own may have at most %d GiB", maxZipCopy>>30)
	}
	if !errors.Is(err, io.EOF) {
		file.Close()
		return nil, nil, err
	}
	return file, io.NewSectionReader(file, 0, size), nil
}

func openZip(data *io.SectionReader) (*zip.Reader, error) {
	end := endRecord(data)
	switch {
	case end == nil && bytes.Equal(readAt(data, 0, int64(len(splitZipMark))), []byte(splitZipMark)):
		return nil, errSplitZip
	case end == nil:
		return nil, errZipIndex
	}
	if disk := binary.LittleEndian.Uint16(end[4:]); disk != 0 && disk != math.MaxUint16 {
		return nil, errSplitZip
	}
	archive, err := zip.NewReader(data, data.Size())
	if errors.Is(err, zip.ErrInsecurePath) { // names are only ever printed
		err = nil
	}
	return archive, err
}

// readAt returns what there is between two offsets. Whoever reads the data meets any error again.
func readAt(data io.ReaderAt, from, to int64) []byte {
	from = max(from, 0)
	part := make([]byte, max(to-from, 0))
	n, _ := data.ReadAt(part, from)
	return part[:n]
}

// endRecord returns the record that ends a zip archive, or nil.
func endRecord(data *io.SectionReader) []byte {
	tail := readAt(data, data.Size()-zipEndSize-math.MaxUint16, data.Size())
	var last []byte
	for at := bytes.Index(tail, []byte(emptyZipMark)); at >= 0 && at+zipEndSize <= len(tail); at = bytes.Index(tail, []byte(emptyZipMark)) {
		last = tail[at:]
		tail = last[1:]
	}
	return last
}

// EndsWithZip reports whether a file holds a zip archive with members, whatever it starts with.
func EndsWithZip(file input.File) bool {
	data, err := restOf(file)
	if err != nil {
		return false
	}
	end := endRecord(data)
	if end == nil {
		return false
	}
	archive, err := openZip(data)
	if errors.Is(err, errSplitZip) { // the last part of one, unless these bytes are chance
		return len(end) == zipEndSize+int(binary.LittleEndian.Uint16(end[20:]))
	}
	return err == nil && len(archive.File) > 0
}

// stubSize returns the offset of the first member's header.
func stubSize(archive *zip.Reader, data *io.SectionReader) int64 {
	if len(archive.File) == 0 || headerOffset(archive.File[:1], data) == 0 {
		return 0
	}
	return headerOffset(archive.File, data)
}

// headerOffset looks for the header before the first of some members. The library tells only
// where their data is.
func headerOffset(members []*zip.File, data *io.SectionReader) int64 {
	first := data.Size()
	for _, member := range members {
		if offset, err := member.DataOffset(); err == nil {
			first = min(first, offset)
		}
	}
	before := readAt(data, first-zipHeaderSize-2*math.MaxUint16, first)
	return first - int64(len(before)) + int64(max(bytes.LastIndex(before, []byte(zipMark)), 0))
}
