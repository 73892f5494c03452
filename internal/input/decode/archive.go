package decode

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// An Archive is a kind of file that holds files.
type Archive uint8

// The kinds of archive.
const (
	NoArchive Archive = iota
	Tar
	Zip
)

const (
	// MaxZipCopy is the largest zip archive that is copied to a temporary file.
	// Its index is at its end, so it cannot be read as a stream.
	MaxZipCopy = 4 << 30

	zipMark      = "PK\x03\x04"
	tarMark      = "ustar"
	tarMarkAt    = 257
	tarNameField = 100
)

func archiveOf(head []byte) Archive {
	switch {
	case startsWith(head, zipMark):
		return Zip
	case len(head) > tarMarkAt && startsWith(head[tarMarkAt:], tarMark) && bytes.IndexByte(head[:tarMarkAt], 0) >= 0:
		return Tar
	}
	return NoArchive
}

// beginsArchive takes a short name that is padded with NULs for the start of a tar header.
func beginsArchive(head []byte) bool {
	return couldBegin(head, zipMark) || len(head) < tarMarkAt+len(tarMark) && bytes.Contains(head[:min(len(head), tarNameField)], []byte{0, 0, 0, 0})
}

// A Member is a regular file in an archive. It is valid until the next one.
type Member struct {
	io.Reader
	Name    string
	Size    int64
	Changed time.Time
}

// Members yields the regular files of an archive, in its order. An error comes with
// the member that cannot be read, or with none if the archive itself cannot. If the
// input is a file, passing it saves a zip archive from being copied.
func (c *Content) Members(file *io.SectionReader) iter.Seq2[Member, error] {
	return func(yield func(Member, error) bool) {
		var err error
		switch {
		case c.Archive == Tar:
			err = tarMembers(c, yield)
		case c.Verbatim && file != nil:
			err = zipMembers(file, file.Size(), yield)
		default:
			err = copiedZipMembers(c, yield)
		}
		if err != nil {
			yield(Member{}, damage(err))
		}
	}
}

func damage(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the archive ends early")
	}
	return err
}

// A memberReader words the error of a member that is cut short.
type memberReader struct{ io.Reader }

func (r memberReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	return n, damage(err)
}

func tarMembers(input io.Reader, yield func(Member, error) bool) error {
	for archive := tar.NewReader(input); ; {
		switch header, err := archive.Next(); {
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, input) // a checksum comes last
			return err
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // names are only ever printed
			return err
		case header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse:
		case !yield(Member{memberReader{archive}, header.Name, header.Size, header.ModTime}, nil):
			return nil
		}
	}
}

func zipMembers(input io.ReaderAt, size int64, yield func(Member, error) bool) error {
	archive, err := zip.NewReader(input, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	for _, file := range archive.File {
		if !file.Mode().IsRegular() {
			continue
		}
		content, err := file.Open()
		if file.Flags&1 != 0 {
			err = errors.New("the member is encrypted")
		}
		more := yield(Member{memberReader{content}, file.Name, int64(file.UncompressedSize64), changeOf(file)}, err)
		if content != nil {
			content.Close()
		}
		if !more {
			break
		}
	}
	return nil
}

func copiedZipMembers(input io.Reader, yield func(Member, error) bool) error {
	copied, err := fsys.TempFile()
	if err != nil {
		return fmt.Errorf("cannot copy the zip archive to a temporary file: %w", fsys.Cause(err))
	}
	defer copied.Close()
	switch size, err := io.CopyN(copied, input, MaxZipCopy+1); {
	case err == nil:
		return fmt.Errorf("a zip archive that is not a file of its own may have at most %d GiB", MaxZipCopy>>30)
	case !errors.Is(err, io.EOF):
		return err
	default:
		return zipMembers(copied, size, yield)
	}
}

// changeOf returns a time that is not before a member's last change. Unless a zip
// archive has an extension for it, it tells the time without its zone.
func changeOf(file *zip.File) time.Time {
	const westmost = 12 * time.Hour
	if file.Modified.Location() == time.UTC {
		return file.Modified.Add(westmost)
	}
	return file.Modified
}
