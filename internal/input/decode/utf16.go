package decode

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"unicode/utf16"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A utf16Decoder gives what x/text's does, several times as fast. It leaves surrogates and
// the ends of its buffers to that one.
type utf16Decoder struct {
	transform.Transformer
	swap int // the number of bits to rotate a little-endian unit by
}

func newUTF16Decoder(order unicode.Endianness) *utf16Decoder {
	d := &utf16Decoder{Transformer: unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder()}
	if order == unicode.BigEndian {
		d.swap = 8
	}
	return d
}

// batchUnits is how many units are converted one by one before ASCII is looked for again.
const batchUnits = 32

func (d *utf16Decoder) Transform(dst, src []byte, atEOF bool) (made, used int, _ error) {
	for len(src)-used >= 2*batchUnits && len(dst)-made > 3*batchUnits {
		n := vector.NarrowASCII(dst[made:], src[used:], d.swap != 0)
		made += n
		used += 2 * n
		if len(src)-used < 2*batchUnits || len(dst)-made <= 3*batchUnits {
			break
		}
		n, units := d.convertBatch((*[3*batchUnits + 1]byte)(dst[made:]), (*[2 * batchUnits]byte)(src[used:]))
		made += n
		used += 2 * units
		if units == 0 {
			n, m, err := d.Transformer.Transform(dst[made:], src[used:used+4], false)
			if err != nil && !errors.Is(err, transform.ErrShortSrc) {
				return made, used, err
			}
			made += n
			used += m
		}
	}
	n, m, err := d.Transformer.Transform(dst[made:], src[used:], atEOF)
	return made + n, used + m, err
}

// convertBatch stops before a surrogate.
func (d *utf16Decoder) convertBatch(dst *[3*batchUnits + 1]byte, src *[2 * batchUnits]byte) (made, units int) {
	const each = 0x0001_0001_0001_0001 // times a number, it is that number in each of four units
	for ; units < batchUnits; units += 4 {
		four := binary.LittleEndian.Uint64(src[2*units:])
		if d.swap != 0 {
			four = four&(0xff*each)<<8 | four>>8&(0xff*each)
		}
		if four&(0xf800*each) != 0 {
			return d.convertRest(dst, src, made, units)
		}

		// Each takes one or two bytes, as in Cyrillic, Greek, Arabic and accented Latin.
		wide := (four + 0x7f80*each) >> 15 & each
		pairs := 0x80c0*each | four>>6&(0x1f*each) | four&(0x3f*each)<<8
		four ^= (four ^ pairs) & (wide * 0xffff)
		ends := (wide + each) * each // the sums of their lengths so far
		out := (*[9]byte)(dst[made:])
		binary.LittleEndian.PutUint16(out[:], uint16(four))
		binary.LittleEndian.PutUint16(out[ends&7:], uint16(four>>16))
		binary.LittleEndian.PutUint16(out[ends>>16&7:], uint16(four>>32))
		binary.LittleEndian.PutUint16(out[ends>>32&7:], uint16(four>>48))
		made += int(ends >> 48)
	}
	return made, units
}

// convertRest goes on with a batch a unit at a time. It works out all three forms of a
// character, so that the compiler can choose among them without a branch.
func (d *utf16Decoder) convertRest(dst *[3*batchUnits + 1]byte, src *[2 * batchUnits]byte, made, from int) (_, units int) {
	for i := from; i < batchUnits; i++ {
		u := uint32(bits.RotateLeft16(binary.LittleEndian.Uint16(src[2*i:]), d.swap))
		if utf16.IsSurrogate(rune(u)) {
			return made, i
		}
		two := 0x80c0 | u>>6 | u&0x3f<<8
		three := 0x8080e0 | u>>12 | u&0xfc0<<2 | u&0x3f<<16
		encoded := u
		if u >= 0x80 {
			encoded = two
		}
		if u >= 0x800 {
			encoded = three
		}
		binary.LittleEndian.PutUint32(dst[made:], encoded)
		made += int(1 + (0x7f-u)>>31 + (0x7ff-u)>>31)
	}
	return made, batchUnits
}
