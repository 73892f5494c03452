package archive

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const (
	zipMark = "PK\x03\x04"

	// maxZipCopy is the largest zip archive that is copied to a temporary file.
	// Its index is at its end, so it cannot be read as a stream.
	maxZipCopy = 4 << 30
)

func readZip(in *input.Input, each func(entry) bool) error {
	if in.File == nil {
		return readZipCopy(in, each)
	}
	start, err := in.File.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	end, err := in.File.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	return readZipAt(io.NewSectionReader(in.File, start, end-start), end-start, each)
}

func readZipCopy(in io.Reader, each func(entry) bool) error {
	copied, err := fsys.TempFile()
	if err != nil {
		return fmt.Errorf("cannot copy the zip archive to a temporary file: %w", fsys.Cause(err))
	}
	defer copied.Close()
	switch size, err := io.CopyN(copied, in, maxZipCopy+1); {
	case err == nil:
		return fmt.Errorf("a zip archive that is not a file of its own may have at most %d GiB", maxZipCopy>>30)
	case !errors.Is(err, io.EOF):
		return err
	default:
		return readZipAt(copied, size, each)
	}
}

func readZipAt(file io.ReaderAt, size int64, each func(entry) bool) error {
	archive, err := zip.NewReader(file, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	for _, member := range archive.File {
		if !member.Mode().IsRegular() {
			continue
		}
		content, err := member.Open()
		if member.Flags&1 != 0 {
			err = errors.New("the member is encrypted")
		}
		more := each(entry{content: content, path: member.Name, size: int64(member.UncompressedSize64), changed: lastChange(member), err: err})
		if content != nil {
			content.Close()
		}
		if !more {
			break
		}
	}
	return nil
}

// lastChange returns a time that is not before a member's last change. Unless a zip
// archive has an extension for it, it tells the time without its zone.
func lastChange(member *zip.File) time.Time {
	const westmost = 12 * time.Hour
	if member.Modified.Location() == time.UTC {
		return member.Modified.Add(westmost)
	}
	return member.Modified
}
