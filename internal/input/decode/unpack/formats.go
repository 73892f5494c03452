package unpack

import (
	"bytes"
	"io"

	"github.com/pierrec/lz4/v4"

	"github.com/sgrep/sgrep/internal/input/decode/bunzip"
	"github.com/sgrep/sgrep/internal/input/decode/gunzip"
	"github.com/sgrep/sgrep/internal/input/decode/unlzw"
	"github.com/sgrep/sgrep/internal/input/decode/unxz"
	"github.com/sgrep/sgrep/internal/input/magic"
)

// A format is a way to compress data.
type format struct {
	name  string
	marks []string
	is    func(head []byte) bool // for a format whose marks do not tell

	// open returns a decoder, which gives io.EOF where the data stops being of its format. It
	// is nil for a format that is only known, so that it is not taken for text without a match.
	open func(r *Reader) (io.Reader, error)

	large   bool // whether its window may be
	lenient bool // whether the format's own program passes over other bytes after the data
}

// The marks of the formats that are made of members or frames.
const (
	gzipMark      = "\x1f\x8b\x08"
	zstdMark      = "\x28\xb5\x2f\xfd"
	lz4Mark       = "\x04\x22\x4d\x18"
	legacyLZ4Mark = "\x02\x21\x4c\x18"
	skippableMark = "?\x2a\x4d\x18" // of a frame that holds no text, in both
)

// maxMark is the most bytes that it takes to tell a format.
const maxMark = unxz.AloneHeadSize

var formats = [...]format{
	{name: "gzip", marks: []string{gzipMark}, open: openGzip, lenient: true},
	{name: "zstd", marks: []string{zstdMark}, open: openZstd, large: true},
	{name: "bzip2", marks: []string{"BZh?1AY&SY", "BZh?\x17rE8P\x90"}, open: openBzip2, lenient: true},
	{name: "xz", marks: []string{"\xfd7zXZ\x00"}, open: openXZ, large: true},
	{name: "lz4", marks: []string{lz4Mark, legacyLZ4Mark}, open: openLZ4, lenient: true},
	{name: "zstd or lz4", marks: []string{skippableMark}, is: isSkippable, open: openSkippable},
	{name: "compress", marks: []string{"\x1f\x9d?"}, is: unlzw.IsHeader, open: openLZW},
	{name: "lzma", marks: []string{"\x5d\x00\x00??????????\x00"}, is: unxz.IsAlone, open: openLZMA, large: true},
	{name: "lzip", marks: []string{"LZIP\x01"}, open: openLzip, large: true, lenient: true},

	{name: "lzop", marks: []string{"\x89LZO\x00\r\n\x1a\n"}},
	{name: "Snappy", marks: []string{"\xff\x06\x00\x00sNaPpY", "\xff\x06\x00\x00S2sTwO", "\xff\x06\x00\x00MinLz", "\x82SNAPPY\x00"}},
	{name: "bzip3", marks: []string{"BZ3v1???\x00", "BZ3v1???\x01"}},
	{name: "zstd before 0.8", marks: []string{"\x25\xb5\x2f\xfd", "\x26\xb5\x2f\xfd", "\x27\xb5\x2f\xfd"}},
	{name: "lzip's first version", marks: []string{"LZIP\x00"}},
	{name: "Mozilla's lz4", marks: []string{"mozLz40\x00"}},
	{name: "Java's lz4", marks: []string{"LZ4Block????\x00"}},
	{name: "Hadoop's Snappy", is: isHadoopSnappy},
	{name: "Hadoop's lz4", is: isHadoopLZ4},
	{name: "lrzip", marks: []string{"LRZI\x00", "LRZI\x01"}},
	{name: "rzip", marks: []string{"RZIP\x02"}},
	{name: "ZPAQ", marks: []string{"7kSt\xa0\x31\x83\xd3"}},
	{name: "LZFSE", marks: []string{"bvx1???\x00", "bvx2???\x00", "bvxn???\x00"}},
	{name: "pbzx", marks: []string{"pbzx\x00\x00\x00\x00"}},
	{name: "Lizard", marks: []string{"\x06\x22\x4d\x18"}},
	{name: "Microsoft's compress", marks: []string{"SZDD\x88\xf0\x27\x33", "KWAJ\x88\xf0\x27\xd1"}},
}

func (f *format) starts(head []byte) bool {
	if f.is != nil {
		return f.is(head)
	}
	return magic.Has(head, f.marks...)
}

// startsAsText spares most files the look at each format. Only bzip2's mark can be all text.
func startsAsText(head []byte) bool {
	for _, c := range head[:min(len(head), maxMark)] {
		if (c < ' ' || c > '~') && c != '\n' && c != '\t' {
			return false
		}
	}
	return !magic.Has(head, "BZh")
}

func formatOf(head []byte) *format {
	if startsAsText(head) {
		return nil
	}
	for i := range formats {
		if formats[i].starts(head) {
			return &formats[i]
		}
	}
	return nil
}

// Compressed reports whether data that starts with head is.
func Compressed(head []byte) bool { return formatOf(head) != nil }

// MayBegin reports whether head is too short for Compressed, and looks like the start of a format.
func MayBegin(head []byte) bool {
	for i := range formats {
		if formats[i].mayBegin(head) {
			return true
		}
	}
	return false
}

// mayBegin does not wait on the first byte of a skippable frame, which is a capital letter.
func (f *format) mayBegin(head []byte) bool {
	return magic.Begins(head, f.marks...) && (f.marks[0] != skippableMark || len(head) > 1)
}

func openGzip(r *Reader) (io.Reader, error) {
	decoder := gunzip.NewReader(r.packed)
	if r.Threads > 1 {
		return r.sideBySide(gunzip.Members(), decoder), nil
	}
	if r.Points != nil {
		decoder.Record(r.Points, r.offset(), r.text)
	}
	return decoder, nil
}

func openSkippable(r *Reader) (io.Reader, error) { return bytes.NewReader(nil), skipFrame(r.packed) }

func openLZW(r *Reader) (io.Reader, error) { return unlzw.NewReader(r.packed) }

func openBzip2(r *Reader) (io.Reader, error) {
	return bunzip.NewReader(r.packed, r.readsAhead()), nil
}

func openXZ(r *Reader) (io.Reader, error) {
	return unxz.NewReader(r.packed, MaxWindow, r.readsAhead()), nil
}

func openLZMA(r *Reader) (io.Reader, error) {
	return unxz.NewAloneReader(r.packed, MaxWindow)
}

func openLzip(r *Reader) (io.Reader, error) {
	return unxz.NewLzipReader(r.packed, MaxWindow)
}

func openLZ4(r *Reader) (io.Reader, error) {
	return lz4.NewReader(&frameReader{source: r.packed, parts: new(lz4Frames)}), nil
}
