package decode

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/sgrep/sgrep/internal/input/magic"
)

// The byte-order marks.
const (
	markUTF8    = "\xef\xbb\xbf"
	markUTF16LE = "\xff\xfe"
	markUTF16BE = "\xfe\xff"
	markUTF32LE = "\xff\xfe\x00\x00"
	markUTF32BE = "\x00\x00\xfe\xff"
)

// BeginsMark reports whether head is a byte-order mark that is not complete.
func BeginsMark(head []byte) bool {
	return magic.Begins(head, markUTF8, markUTF16BE, markUTF32LE, markUTF32BE)
}

// Lookup returns the encoding with a label, or nil for UTF-8. It knows those of the WHATWG, and a
// few that browsers do without.
func Lookup(label string) (encoding.Encoding, error) {
	switch strings.ToLower(label) {
	case "utf-32", "utf-32be": // the standard's order where there is no mark
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "ibm437", "cp437":
		return charmap.CodePage437, nil
	case "ibm850", "cp850":
		return charmap.CodePage850, nil
	}
	switch found, err := htmlindex.Get(label); {
	case err != nil, found == encoding.Replacement:
		return nil, fmt.Errorf("unknown encoding '%s': it takes labels such as windows-1252, shift_jis or gbk", label)
	case found == unicode.UTF8:
		return nil, nil
	default:
		return found, nil
	}
}

// Charset returns the decoder for a text that starts with head, or nil if it needs
// none, and the length of the mark that comes before the text.
func (o *Options) Charset(head []byte) (_ transform.Transformer, mark int) {
	switch marked := func(mark string) bool { return o.Marks && magic.Has(head, mark) }; {
	case o.Encoding == nil && startsNarrow(head): // all that most files cost
	case marked(markUTF8) && o.OverrulesUTF8Mark:
		return decoderOf(o.Encoding), len(markUTF8)
	case marked(markUTF8):
		return nil, len(markUTF8)
	case marked(markUTF32LE):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder(), len(markUTF32LE)
	case marked(markUTF32BE):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder(), len(markUTF32BE)
	case marked(markUTF16LE):
		return newUTF16Decoder(unicode.LittleEndian), len(markUTF16LE)
	case marked(markUTF16BE):
		return newUTF16Decoder(unicode.BigEndian), len(markUTF16BE)
	case o.Encoding != nil:
		return decoderOf(o.Encoding), 0
	case o.GuessUTF16 && plainlyUTF16(head, binary.LittleEndian):
		return newUTF16Decoder(unicode.LittleEndian), 0
	case o.GuessUTF16 && plainlyUTF16(head, binary.BigEndian):
		return newUTF16Decoder(unicode.BigEndian), 0
	}
	return nil, 0
}

// decoderOf returns nil for no encoding.
func decoderOf(named encoding.Encoding) transform.Transformer {
	switch named {
	case nil:
		return nil
	case unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM):
		return newUTF16Decoder(unicode.LittleEndian)
	case unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM):
		return newUTF16Decoder(unicode.BigEndian)
	}
	return named.NewDecoder()
}

// utf16Sample is how many bytes of a text tell whether it is UTF-16.
const utf16Sample = 2 << 10

// startsNarrow reports whether head can have no byte-order mark, and cannot be taken for UTF-16.
func startsNarrow(head []byte) bool {
	return len(head) > 0 && head[0] < utf8.RuneSelf && bytes.IndexByte(head[:min(len(head), utf16Sample)], 0) < 0
}

// plainlyUTF16 reports whether head is UTF-16 beyond reasonable doubt. Read so, it
// must be free of control characters and stray surrogates, and either nearly all
// ASCII, or another script with the spaces and line ends that text has.
func plainlyUTF16(head []byte, order binary.ByteOrder) bool {
	const shortest = 4
	head = head[:min(len(head), utf16Sample)]
	if bytes.IndexByte(head, 0) < 0 {
		return false
	}
	var units, ascii, spaces int
	for wantLow := false; len(head) >= 2; head, units = head[2:], units+1 {
		u := rune(order.Uint16(head))
		space := u == ' ' || u >= '\t' && u <= '\r'
		isLow := utf16.IsSurrogate(u) && u >= 0xdc00
		if u < ' ' && !space && u != 0x1b || u >= 0x7f && u < 0xa0 || u >= 0xfffe || isLow != wantLow {
			return false
		}
		wantLow = utf16.IsSurrogate(u) && !isLow
		if u < 0x7f {
			ascii++
		}
		if space {
			spaces++
		}
	}
	return units >= shortest && (ascii*4 >= units*3 || spaces >= 2 && spaces*20 >= units)
}

// endsLinesWithCR reports whether head is text with CRs and no LF. A CR at the very
// end of a full head may be half of a CRLF.
func endsLinesWithCR(head []byte) bool {
	head = head[:min(len(head), HeadSize)]
	return bytes.IndexByte(head, '\n') < 0 && bytes.IndexByte(head[:min(len(head), HeadSize-1)], '\r') >= 0 && bytes.IndexByte(head, 0) < 0
}

// Splitter returns a decoder for a file that starts with head, if its lines end
// with CR alone, and otherwise nil.
func (o *Options) Splitter(head []byte) transform.Transformer {
	if o.SplitAtCR && endsLinesWithCR(head) {
		return new(crSplitter)
	}
	return nil
}

// A crSplitter turns each CR, and each CRLF, into an LF.
type crSplitter struct{ afterCR bool }

func (s *crSplitter) Reset() { s.afterCR = false }

func (s *crSplitter) Transform(dst, src []byte, _ bool) (made, used int, err error) {
	if len(src) > len(dst) {
		src = src[:len(dst)]
		err = transform.ErrShortDst
	}
	for _, c := range src {
		if c != '\n' || !s.afterCR {
			dst[made] = c
			if c == '\r' {
				dst[made] = '\n'
			}
			made++
		}
		s.afterCR = c == '\r'
	}
	return made, len(src), err
}
