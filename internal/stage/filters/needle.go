package filters

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/required"
)

// A needle is a text that a line holds if it meets a condition, unless the line spells it in another way.
type needle struct {
	text      []byte
	spellings required.Query // the text itself, as journald's bytes, or in the audit log's hexadecimal
}

// needleOf fails if a line need hold nothing to meet the condition.
func needleOf(c *condition.Condition) (_ needle, ok bool) {
	text := bytes.TrimSpace(c.Needle())
	if len(text) == 0 || logs.BuiltinOf(c.Path) != logs.NotBuiltin || format.IsDerived(c.Path, string(c.Value)) {
		return needle{}, false
	}
	spellings := required.Any(required.String(string(text)), required.String(inDecimal(text)))
	if format.MayBeEncoded(c.Path) {
		word, _, _ := bytes.Cut(text, []byte{' '})
		spellings = required.Any(spellings, required.String(fmt.Sprintf("%X", word)))
	}
	return needle{text, spellings}, true
}

// NeedleFor returns a text that a line holds if it has a value at a path, and the ways in which the line may
// spell that but by JSON's \u. It fails if there is none.
func NeedleFor(path, value string) (text []byte, spellings required.Query, ok bool) {
	n, ok := needleOf(&condition.Condition{Path: path, Operator: condition.Equal, Value: []byte(value)})
	return n.text, n.spellings, ok
}

// inDecimal spells the start of a text as a list of its bytes.
func inDecimal(text []byte) string {
	var numbers []string
	for _, c := range text[:min(len(text), 3)] {
		numbers = append(numbers, strconv.Itoa(int(c)))
	}
	return strings.Join(numbers, ",")
}
