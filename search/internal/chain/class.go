package chain

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// A class is a set of characters, without those of a line end.
type class struct {
	plain [256]bool // the bytes that are a character of the set, whatever is around them

	// If at most three bytes of ASCII are not plain, as for . and [^"], each of stops is one of them
	// eight times over, and text is read a word at a time.
	byWords bool
	stops   [3]uint64

	set   charset.Set
	table *charset.Table
	end   charset.LineEnd
	wide  bool // whether the set has characters of several bytes, or stray bytes
}

func newClass(set charset.Set, enc charset.Encoding, end charset.LineEnd) *class {
	c := &class{set: set, table: charset.NewTable(set, enc), end: end}
	c.wide = enc == charset.UTF8 && !set.IsASCII()
	for b, membership := range c.table.Bytes {
		c.plain[b] = membership == charset.In
	}
	c.plain[end.Terminator] = false
	if end.CRLF {
		c.plain['\r'] = false
	}
	c.findStops()
	return c
}

const (
	lowBits  = 0x0101010101010101
	highBits = 0x80 * lowBits
	restBits = 0x7f * lowBits
)

func (c *class) findStops() {
	found := 0
	for b, plain := range c.plain[:utf8.RuneSelf] {
		if plain {
			continue
		}
		for i := found; i < len(c.stops); i++ {
			c.stops[i] = uint64(b) * lowBits
		}
		found++
	}
	c.byWords = found <= len(c.stops)
}

// stopsIn returns the high bit of each of the first eight bytes that is one of stops, or is not ASCII.
func (c *class) stopsIn(text []byte) uint64 {
	word := binary.LittleEndian.Uint64(text)
	rest := word & restBits
	differ := ((rest ^ c.stops[0]) + restBits) & ((rest ^ c.stops[1]) + restBits) & ((rest ^ c.stops[2]) + restBits)
	return (word | ^differ) & highBits
}

// without returns a class for which the given bytes are not plain. With nil, none is.
func (c *class) without(bytes *[256]bool) *class {
	less := *c
	for b := range less.plain {
		less.plain[b] = less.plain[b] && bytes != nil && !bytes[b]
	}
	less.findStops()
	return &less
}

// after returns the position after a character of the class at pos, or -1.
func (c *class) after(text []byte, pos int) int {
	if c.end.Starts(text[pos:]) {
		return -1
	}
	return c.table.Skip(text, pos)
}

// before returns the position of a character of the class that ends at pos, or -1.
func (c *class) before(text []byte, pos int) int {
	size := 1
	switch last := text[pos-1]; {
	case last == c.end.Terminator:
		return -1
	case last >= utf8.RuneSelf && c.wide:
		_, size = utf8.DecodeLastRune(text[:pos])
	}
	if c.table.Skip(text[:pos], pos-size) < 0 {
		return -1
	}
	return pos - size
}

// hasTwoBytes reports whether text starts with a character of the class that has two bytes, as the letters
// of most alphabets do.
func (c *class) hasTwoBytes(text []byte) bool {
	r, ok := charset.DecodeTwoBytes(text)
	return ok && c.wide && c.table.HasTwoBytes(r)
}

// skipPlain returns the first position from pos on that has no plain byte, or the end of text.
func (c *class) skipPlain(text []byte, pos int) int {
	if c.byWords {
		for ; pos < len(text)-7; pos += 8 {
			if stops := c.stopsIn(text[pos : pos+8]); stops != 0 {
				pos += bits.TrailingZeros64(stops) / 8
				break
			}
		}
	}
	for pos < len(text) && c.plain[text[pos]] {
		pos++
	}
	return pos
}

// skipPlainBack returns the least position, from floor on, with only plain bytes from there to pos.
func (c *class) skipPlainBack(text []byte, floor, pos int) int {
	if c.byWords {
		for ; pos-8 >= floor; pos -= 8 {
			if stops := c.stopsIn(text[pos-8 : pos]); stops != 0 {
				pos -= bits.LeadingZeros64(stops) / 8
				break
			}
		}
	}
	for pos > floor && c.plain[text[pos-1]] {
		pos--
	}
	return pos
}

// skip passes at most so many characters of the class, and returns their number.
func (c *class) skip(text []byte, pos, most int) (end, count int) {
	for {
		end = c.skipPlain(text[:min(pos+most-count, len(text))], pos)
		count += end - pos
		if count == most || end == len(text) || text[end] < utf8.RuneSelf && text[end] != '\r' {
			return end, count
		}
		pos = end
		for ; count < most && c.hasTwoBytes(text[pos:]); count++ {
			pos += 2
		}
		if pos > end {
			continue
		}
		pos = c.after(text, end)
		if pos < 0 {
			return end, count
		}
		count++
	}
}

// skipBack is skip backwards, as far as floor.
func (c *class) skipBack(text []byte, floor, pos, most int) (start, count int) {
	for {
		start = c.skipPlainBack(text, max(pos-most+count, floor), pos)
		count += pos - start
		if count == most || start == floor || text[start-1] < utf8.RuneSelf && text[start-1] != '\r' {
			return start, count
		}
		pos = start
		for ; count < most && pos-2 >= floor && c.hasTwoBytes(text[pos-2:]); count++ {
			pos -= 2
		}
		if pos < start {
			continue
		}
		pos = c.before(text, start)
		if pos < 0 {
			return start, count
		}
		count++
	}
}
