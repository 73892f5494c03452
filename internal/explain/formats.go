package explain

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs"
)

// formatSample is the number of a log's first lines by which its format is named.
const formatSample = 100

// A formatTally counts the formats of some lines.
type formatTally struct {
	names  []string // in the order in which they came
	counts map[string]int
}

func (t *formatTally) add(entry *logs.Entry) {
	p, _ := entry.Parsed() // the start of a long line shows its format
	if p.NoEntry || len(entry.Text()) == 0 {
		return
	}
	var nested []string
	for _, f := range p.Formats {
		nested = append(nested, f.Name())
	}
	name := strings.Join(nested, ", in ")
	if t.counts == nil {
		t.counts = make(map[string]int)
	}
	if t.counts[name] == 0 {
		t.names = append(t.names, name)
	}
	t.counts[name]++
}

// String names them, the commonest first.
func (t *formatTally) String() string {
	if len(t.names) == 0 {
		return "none, as it has no entries"
	}
	names := slices.Clone(t.names)
	slices.SortStableFunc(names, func(a, b string) int { return t.counts[b] - t.counts[a] })
	return strings.Join(names, "; some lines: ")
}
