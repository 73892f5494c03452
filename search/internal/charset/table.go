package charset

import (
	"encoding/binary"
	"unicode/utf8"
)

// A Membership is what a byte tells of whether its character is in a set.
type Membership uint8

// The memberships.
const (
	Out   Membership = iota
	In               // the byte is a whole character of the set
	Maybe            // the character must be decoded
)

// twoByteLimit is the first character that UTF-8 spells with three bytes.
const twoByteLimit = 0x800

// A Table is a set in the form that is quickest to match against a text.
type Table struct {
	Bytes [256]Membership

	set      Set
	twoBytes [twoByteLimit / 64]uint64 // a bit for each character below twoByteLimit
}

// NewTable returns the table of a set.
func NewTable(set Set, enc Encoding) *Table {
	t := &Table{set: set}
	for c, starts := range set.FirstBytes(enc) {
		switch {
		case !starts:
		case c < utf8.RuneSelf || enc == Bytes:
			t.Bytes[c] = In
		default:
			t.Bytes[c] = Maybe
		}
	}
	for _, span := range set {
		for r := span.Lo; r <= min(span.Hi, twoByteLimit-1); r++ {
			t.twoBytes[r/64] |= 1 << (r % 64)
		}
	}
	return t
}

// FirstBytes tells for each byte whether a character of the set starts with it.
func (s Set) FirstBytes(enc Encoding) (first [256]bool) {
	var room [utf8.UTFMax]byte
	mark := func(span Range, lo, hi rune) {
		lo, hi = max(lo, span.Lo), min(hi, span.Hi)
		if lo > hi {
			return
		}
		last := int(enc.Append(room[:0], hi)[0])
		for c := int(enc.Append(room[:0], lo)[0]); c <= last; c++ {
			first[c] = true
		}
	}
	for _, span := range s {
		if enc == Bytes {
			mark(span, 0, 0xff)
			continue
		}
		mark(span, 0, utf8.RuneSelf-1)
		mark(span, utf8.RuneSelf, firstSurrogate-1)
		mark(span, Stray(utf8.RuneSelf), Stray(0xff))
		mark(span, lastSurrogate+1, utf8.MaxRune)
	}
	return first
}

// LastBytes tells for each byte whether a character of the set may end with it.
func (s Set) LastBytes(enc Encoding) (last [256]bool) {
	last = s.FirstBytes(enc)
	if enc == UTF8 && !s.IsASCII() {
		strays := s.HasStrays()
		for c := utf8.RuneSelf; c < len(last); c++ {
			last[c] = strays || !utf8.RuneStart(byte(c))
		}
	}
	return last
}

// AllBytes tells for each byte whether a character of the set may have it.
func (s Set) AllBytes(enc Encoding) (all [256]bool) {
	all = s.FirstBytes(enc)
	for c, ends := range s.LastBytes(enc) {
		all[c] = all[c] || ends
	}
	return all
}

// Skip returns the position after a character of the set at pos, or -1.
func (t *Table) Skip(text []byte, pos int) int {
	if pos >= len(text) || t.Bytes[text[pos]] == Out {
		return -1
	}
	if t.Bytes[text[pos]] == In {
		return pos + 1
	}
	return t.skipDecoded(text, pos)
}

func (t *Table) skipDecoded(text []byte, pos int) int {
	if r, ok := DecodeTwoBytes(text[pos:]); ok {
		if t.HasTwoBytes(r) {
			return pos + 2
		}
		return -1
	}
	if r, size := UTF8.Decode(text[pos:]); t.set.Has(r) {
		return pos + size
	}
	return -1
}

// HasTwoBytes reports whether the set has a character that [DecodeTwoBytes] has returned.
func (t *Table) HasTwoBytes(r uint32) bool { return t.twoBytes[r%twoByteLimit/64]>>(r%64)&1 != 0 }

// SkipAll returns the position after all the characters of the set from pos on.
func (t *Table) SkipAll(text []byte, pos int) int {
	for pos < len(text) {
		switch t.Bytes[text[pos]] {
		case In:
			pos++
		case Out:
			return pos
		default:
			next := t.skipDecoded(text, pos)
			if next < 0 {
				return pos
			}
			pos = next
		}
	}
	return pos
}

// DecodeTwoBytes returns the first character of text, if UTF-8 spells it with two bytes.
func DecodeTwoBytes(text []byte) (r uint32, ok bool) {
	if len(text) < 2 || text[0] < 0xc2 || text[0] > 0xdf || utf8.RuneStart(text[1]) {
		return 0, false
	}
	return uint32(text[0]&0x1f)<<6 | uint32(text[1]&0x3f), true
}

// StartsChar reports whether a character starts at pos, or text ends there.
func (e Encoding) StartsChar(text []byte, pos int) bool {
	if e == Bytes || pos == len(text) || utf8.RuneStart(text[pos]) {
		return true
	}
	for start := pos - 1; start >= max(pos-utf8.UTFMax+1, 0); start-- {
		if utf8.RuneStart(text[start]) {
			_, size := utf8.DecodeRune(text[start:])
			return start+size <= pos
		}
	}
	return true
}

// HasStrays reports whether the set has a stray byte.
func (s Set) HasStrays() bool {
	for _, span := range s {
		if span.Lo <= lastSurrogate && span.Hi >= firstSurrogate {
			return true
		}
	}
	return false
}

// ASCIIPrefix returns the number of ASCII bytes that text starts with.
func ASCIIPrefix(text []byte) (n int) {
	const highBits = 0x8080808080808080
	for n+8 <= len(text) && binary.LittleEndian.Uint64(text[n:])&highBits == 0 {
		n += 8
	}
	for n < len(text) && text[n] < utf8.RuneSelf {
		n++
	}
	return n
}
