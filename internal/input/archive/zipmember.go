package archive

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

// The numbers in PKWARE's APPNOTE.
const (
	encryptedFlag = 1 << 0
	endMarkFlag   = 1 << 1 // for LZMA
	utf8Flag      = 1 << 11

	methodDeflate64 = 9
	methodBzip2     = 12
	methodLZMA      = 14
	methodZstd      = 93
	methodXZ        = 95
	methodPPMd      = 98

	unicodePathExtension = 0x7075

	creatorUnix  = 3
	creatorMacOS = 19
)

// visitZip shows all members that have content. One that was read from a pipe has the mode of a pipe.
func visitZip(archive *zip.Reader, visit visitor) (more bool) {
	for _, member := range archive.File {
		e := entry{name: zipName(member), size: int64(member.UncompressedSize64), changed: lastChange(member)}
		e.path = e.name
		if creator := member.CreatorVersion >> 8; creator != creatorUnix && creator != creatorMacOS {
			e.path = strings.ReplaceAll(e.name, `\`, "/") // some programs for Windows write these
		}
		mode := member.Mode()
		if mode&fs.ModeSymlink != 0 || e.size == 0 && (mode.IsDir() || strings.HasSuffix(e.path, "/")) {
			continue
		}
		content, err := openMember(member)
		e.content = content
		e.err = err
		more := visit(e)
		if err == nil {
			content.Close()
		}
		if !more {
			return false
		}
	}
	return true
}

// zipName returns a member's name in UTF-8. The format's own character set is code page 437,
// but programs for Unix write UTF-8 without saying so.
func zipName(member *zip.File) string {
	if member.Flags&utf8Flag != 0 {
		return member.Name
	}
	for extra := member.Extra; len(extra) >= 4; {
		id, size := binary.LittleEndian.Uint16(extra), int(binary.LittleEndian.Uint16(extra[2:]))
		field := extra[4:min(4+size, len(extra))]
		if id == unicodePathExtension && len(field) > 5 && binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(member.Name)) {
			return string(field[5:])
		}
		extra = extra[4+len(field):]
	}
	if utf8.ValidString(member.Name) {
		return member.Name
	}
	name, _ := charmap.CodePage437.NewDecoder().String(member.Name) // every byte is a character
	return name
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

func openMember(member *zip.File) (io.ReadCloser, error) {
	if member.Flags&encryptedFlag != 0 {
		return nil, errors.New("the member is encrypted")
	}
	switch member.Method {
	case zip.Store, zip.Deflate:
		return member.Open()
	case methodBzip2, methodLZMA, methodZstd, methodXZ:
		return unpackMember(member)
	case methodDeflate64:
		return nil, errors.New("the member is compressed with Deflate64, which cannot be read")
	case methodPPMd:
		return nil, errors.New("the member is compressed with PPMd, which cannot be read")
	}
	return nil, fmt.Errorf("the member is compressed with method %d, which cannot be read", member.Method)
}

// unpackMember opens a member whose data is in a format that files have too.
func unpackMember(member *zip.File) (io.ReadCloser, error) {
	packed, err := member.OpenRaw()
	if err != nil {
		return nil, err
	}
	if member.Method == methodLZMA {
		// A version, a length and the settings are followed by the data. A file has the size there.
		var header [9]byte
		if _, err := io.ReadFull(packed, header[:]); err != nil {
			return nil, errCutShort
		}
		size := member.UncompressedSize64
		if member.Flags&endMarkFlag != 0 {
			size = 1<<64 - 1
		}
		packed = io.MultiReader(bytes.NewReader(binary.LittleEndian.AppendUint64(header[4:], size)), packed)
		return &checkedReader{ReadCloser: unpack.NewLZMAReader(packed), want: member.CRC32}, nil
	}
	return &checkedReader{ReadCloser: unpack.NewReader(packed), want: member.CRC32}, nil
}

// A checkedReader compares the CRC-32 of what it has read, at the end.
type checkedReader struct {
	io.ReadCloser
	sum, want uint32
}

func (r *checkedReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	r.sum = crc32.Update(r.sum, crc32.IEEETable, p[:n])
	if errors.Is(err, io.EOF) && r.sum != r.want {
		err = zip.ErrChecksum
	}
	return n, err
}
