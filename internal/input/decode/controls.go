package decode

import (
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// LookupStandard is [Lookup] for decoders that keep to the WHATWG's standard in two more points. That of UTF-8
// replaces what is not valid, and a byte from 0x80 to 0x9F that a code page leaves open is a control character.
func LookupStandard(label string) (encoding.Encoding, error) {
	found, err := Lookup(label)
	if page, ok := found.(*charmap.Charmap); ok {
		return pageWithControls{page}, nil
	}
	if found == nil && err == nil {
		return unicode.UTF8, nil
	}
	return found, err
}

type pageWithControls struct{ *charmap.Charmap }

// String tells it from the plain page in an index.
func (p pageWithControls) String() string { return p.Charmap.String() + " with controls" }

func (p pageWithControls) NewDecoder() *encoding.Decoder {
	d := new(pageDecoder)
	for c := range d.chars {
		d.chars[c] = p.DecodeByte(byte(c))
		if d.chars[c] == utf8.RuneError && c < 0xa0 {
			d.chars[c] = rune(c)
		}
	}
	return &encoding.Decoder{Transformer: d}
}

type pageDecoder struct {
	transform.NopResetter
	chars [256]rune
}

func (d *pageDecoder) Transform(dst, src []byte, _ bool) (made, used int, _ error) {
	for i, c := range src {
		if len(dst)-made < utf8.RuneLen(d.chars[c]) {
			return made, i, transform.ErrShortDst
		}
		made += utf8.EncodeRune(dst[made:], d.chars[c])
	}
	return made, len(src), nil
}
