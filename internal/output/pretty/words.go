package pretty

import (
	"encoding/binary"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

const ones, highs = 0x0101010101010101, 0x8080808080808080

// unprintable returns bits of which one in highs is set if any of eight bytes is not from the lowest to the tilde.
func unprintable(eight uint64, lowest byte) uint64 {
	return (eight - ones*uint64(lowest)) | (eight + ones) | eight
}

// isPrintable reports whether all bytes are from the lowest to the tilde.
func isPrintable(text []byte, lowest byte) bool {
	if len(text) < 8 {
		return !slices.ContainsFunc(text, func(c byte) bool { return c < lowest || c > '~' })
	}
	others := unprintable(binary.LittleEndian.Uint64(text[len(text)-8:]), lowest)
	for ; len(text) > 8; text = text[8:] {
		others |= unprintable(binary.LittleEndian.Uint64(text), lowest)
	}
	return others&highs == 0
}

// appendWords appends a blank, a name, an equals sign and a value for one field after another, but for those that
// are shown elsewhere. It returns the list from the first field that may need colours, quotes, escapes or rows. Most need none.
func appendWords(text []byte, list []fields.Field) (_ []byte, rest []fields.Field) {
	const longest = 1 << 10
	for i := range list {
		f := &list[i]
		if f.Tag&isShown != 0 {
			continue
		}
		value := f.Value.Raw()
		if f.Tag&(isTested|hasOddName) != 0 || f.Value.Kind == fields.Nested || !f.Value.IsVerbatim() || len(value) > longest || !isWord(value) {
			return text, list[i:]
		}
		text = append(text, ' ')
		text = append(text, f.Path...)
		text = append(text, '=')
		text = append(text, value...)
	}
	return text, nil
}

// isWord reports whether a value can be shown without quotes or escapes. It refuses an exclamation mark too.
func isWord(value []byte) bool {
	if n := len(value); n < 8 && cap(value) >= 8 {
		return n > 0 && unprintable(binary.LittleEndian.Uint64(value[:8]), '#')&(highs>>uint(64-8*n)) == 0
	}
	return len(value) > 0 && isPrintable(value, '#')
}
