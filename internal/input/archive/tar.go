package archive

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input"
)

const (
	tarMark      = "ustar"
	tarMarkAt    = 257
	tarNameField = 100
)

func isTar(head []byte) bool {
	return len(head) > tarMarkAt && bytes.HasPrefix(head[tarMarkAt:], []byte(tarMark)) && bytes.IndexByte(head[:tarMarkAt], 0) >= 0
}

// mayBeginTar takes a short name that is padded with NULs for the start of a header.
func mayBeginTar(head []byte) bool {
	return len(head) < tarMarkAt+len(tarMark) && bytes.Contains(head[:min(len(head), tarNameField)], []byte{0, 0, 0, 0})
}

// readTar reads the archive as it comes, so its members are live if it is.
func readTar(in *input.Input, each func(entry) bool) error {
	for archive := tar.NewReader(in.ReadCloser); ; {
		switch header, err := archive.Next(); {
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, in) // a checksum comes last
			return err
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // names are only ever printed
			return err
		case header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse:
		case !each(entry{content: archive, path: header.Name, size: header.Size, changed: header.ModTime, pace: in.Pace}):
			return nil
		}
	}
}
