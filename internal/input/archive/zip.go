package archive

import (
	"archive/zip"
	"bytes"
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
	z, err := openZip(data)
	if err != nil {
		return err
	}
	before := entry{kind: Stub, content: z.stub}
	switch {
	case EndsWithZip(z.stub): // several end to end
		before.kind = Rest
	case z.stub.Size() > 0 && bytes.Equal(readAt(data, 0, int64(len(zipMark))), []byte(zipMark)):
		return errZipIndex // the one that was found is a member's
	}
	if z.stub.Size() <= int64(len(splitZipMark)) || visit(before) {
		z.visit(visit)
	}
	return nil
}

// A zipArchive is one with what lies around it.
type zipArchive struct {
	*zip.Reader
	stub, rest *io.SectionReader
}

func (z *zipArchive) visit(visit visitor) {
	if visitZip(z.Reader, visit) && len(bytes.Trim(readAt(z.rest, 0, z.rest.Size()), "\x00")) > 0 {
		visit(entry{kind: Rest, content: z.rest})
	}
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

func openZip(data *io.SectionReader) (*zipArchive, error) {
	end, found := findZipEnd(data)
	switch {
	case end.split, !found && bytes.Equal(readAt(data, 0, int64(len(splitZipMark))), []byte(splitZipMark)):
		return nil, errSplitZip
	case !found:
		return nil, errZipIndex
	}
	own := io.NewSectionReader(shifted{data, end.base}, 0, end.end-end.base)
	archive, err := zip.NewReader(own, own.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // names are only ever printed
		return nil, err
	}
	start := end.base
	if len(archive.File) > 0 && headerOffset(archive.File[:1], own) > 0 {
		start += headerOffset(archive.File, own)
	}
	return &zipArchive{archive, io.NewSectionReader(data, 0, max(start, 0)), io.NewSectionReader(data, end.end, data.Size()-end.end)}, nil
}

// EndsWithZip reports whether a file holds a zip archive with members, whatever it starts with.
func EndsWithZip(file input.File) bool {
	data, err := restOf(file)
	if err != nil {
		return false
	}
	z, err := openZip(data)
	if errors.Is(err, errSplitZip) { // the last part of one, unless these bytes are chance
		end, _ := findZipEnd(data)
		return end.end == data.Size() && data.Size() >= zipEndSize && string(readAt(data, end.end-zipEndSize, end.end-zipEndSize+4)) == emptyZipMark
	}
	return err == nil && len(z.File) > 0
}

// zipAtVeryEnd returns the zip archive of a file that has no bytes after it, or nil.
func zipAtVeryEnd(file input.File) *zipArchive {
	if file == nil {
		return nil
	}
	data, err := restOf(file)
	if err != nil {
		return nil
	}
	z, err := openZip(data)
	if err != nil || z.rest.Size() > 0 || len(z.File) == 0 {
		return nil
	}
	return z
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
