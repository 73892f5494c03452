package decode

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// declared returns the decoder for an encoding that an input's source has named.
func declared(named encoding.Encoding) transform.Transformer {
	if named == charmap.Windows1252 {
		return new(latinOrUTF8)
	}
	return decoderOf(named)
}

// A latinOrUTF8 decodes text that is said to be Latin-1. Many servers say that of all text, so it
// is taken for UTF-8 if its first character beyond ASCII is valid as that.
type latinOrUTF8 struct {
	chosen transform.Transformer // nil until then
}

func (d *latinOrUTF8) Reset() { d.chosen = nil }

func (d *latinOrUTF8) Transform(dst, src []byte, atEOF bool) (made, used int, err error) {
	if d.chosen != nil {
		return d.chosen.Transform(dst, src, atEOF)
	}
	first := slices.IndexFunc(src, func(c byte) bool { return c >= utf8.RuneSelf })
	if first < 0 {
		return transform.Nop.Transform(dst, src, atEOF)
	}
	if !utf8.FullRune(src[first:]) && !atEOF {
		made, used, err = transform.Nop.Transform(dst, src[:first], false)
		return made, used, cmp.Or(err, transform.ErrShortSrc)
	}
	d.chosen = transform.Nop
	if _, size := utf8.DecodeRune(src[first:]); size == 1 {
		d.chosen = charmap.Windows1252.NewDecoder()
	}
	return d.chosen.Transform(dst, src, atEOF)
}
