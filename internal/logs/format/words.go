package format

import (
	"bytes"
	"encoding/binary"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// put gives the parser a field, if it has a name and a value.
func put(p *Parser, name string, v fields.Value) {
	if v.Kind != fields.Missing && name != "" {
		p.Fields.Put([]byte(name), v)
	}
}

// putAround is put for a field around a program's own text, whose fields win.
func putAround(p *Parser, name string, v fields.Value) {
	if v.Kind != fields.Missing && name != "" {
		p.Fields.PutIfAbsent([]byte(name), v)
	}
}

// wants reports whether the search asks for a field, or for one inside it.
func wants(p *Parser, name string) bool { return lists(p) || wantsAlias(p, name) }

// lists reports whether all fields are listed. Second names of a field are then left out.
func lists(p *Parser) bool { return p.opts.Paths.Listing != fields.NoListing }

// wantsAlias is wants for such a name.
func wantsAlias(p *Parser, name string) bool {
	for slot := range fields.Slot(p.opts.Paths.Len()) {
		if first, _, _ := strings.Cut(p.opts.Paths.Path(slot), "."); first == name {
			return true
		}
	}
	return false
}

func bare(text []byte) fields.Value { return fields.Plain(fields.Bare, text) }

// bareIfAny is missing for an empty text.
func bareIfAny(text []byte) fields.Value {
	if len(text) == 0 {
		return fields.Value{}
	}
	return bare(text)
}

func cutFirstWord(text []byte) (word, rest []byte) {
	if blank := bytes.IndexByte(text, ' '); blank >= 0 {
		return text[:blank], text[blank+1:]
	}
	return text, nil
}

func cutLastWord(text []byte) (rest, word []byte) {
	space := bytes.LastIndexByte(text, ' ')
	return text[:max(space, 0)], text[space+1:]
}

func firstOfList(list []byte) []byte {
	first, _, _ := bytes.Cut(list, []byte{','})
	return first
}

// hasShape reports whether text starts as a shape does, in which 0 stands for any digit and a for any letter.
func hasShape(text []byte, shape string) bool {
	if len(text) < len(shape) {
		return false
	}
	for i := range len(shape) {
		switch c := text[i]; shape[i] {
		case '0':
			if !ascii.IsDigit(c) {
				return false
			}
		case 'a':
			if !ascii.IsLetter(c) {
				return false
			}
		default:
			if c != shape[i] {
				return false
			}
		}
	}
	return true
}

// fitsEight is hasShape for a shape of eight bytes without letters. Largest has 9 for each of its digits, and otherwise 0.
func fitsEight(text []byte, shape, largest uint64) bool {
	const lows, highs = 0x7f7f7f7f7f7f7f7f, 0x8080808080808080
	if len(text) < 8 {
		return false
	}
	word := binary.BigEndian.Uint64(text) ^ shape
	return (word+(lows-largest)|word)&highs == 0
}

// isClock is for 00:00:00.
func isClock(text []byte) bool {
	return fitsEight(text, 0x3030_3a_3030_3a_3030, 0x0909_00_0909_00_0909)
}

// isISODate is for 0000-00-00.
func isISODate(text []byte) bool {
	return fitsEight(text, 0x30303030_2d_3030_2d, 0x09090909_00_0909_00) && ascii.IsDigit(ascii.At(text, 8)) && ascii.IsDigit(ascii.At(text, 9))
}

func isISOTime(text []byte) bool {
	return isISODate(text) && ascii.At(text, len("0000-00-00")) == 'T' && isClock(text[len("0000-00-00T"):])
}

func isApacheDate(text []byte) bool { return hasShape(text, "00/aaa/0000") }

// isAddress reports whether a word looks like an IP address, with or without a port, or is nginx's word for a local socket.
func isAddress(word []byte) bool {
	if ascii.Count(word, isAddressByte) < len(word) {
		return string(word) == "unix:"
	}
	return bytes.Count(word, []byte{'.'}) == 3 || bytes.Contains(word, []byte("::")) || bytes.Count(word, []byte{':'}) >= 7
}

func isAddressByte(c byte) bool {
	return ascii.IsDigit(c) || c|0x20-'a' < 6 || c == '.' || c == ':' || c == '[' || c == ']'
}

// isNumberByte is also for the dash that stands for no number.
func isNumberByte(c byte) bool { return ascii.IsDigit(c) || c == '.' || c == '-' || c == '+' }
