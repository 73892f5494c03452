package stamp

import (
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// units are words that show the number before them to be an amount.
var units = []string{
	"bytes", "bits", "kb", "mb", "gb", "kib", "mib", "gib", "ms", "seconds", "rows", "records", "items", "files", "lines",
	"packets", "requests", "messages", "entries", "blocks", "events",
}

func startsWithUnit(text []byte) bool {
	var buffer [32]byte
	size := ascii.Count(text, ascii.IsLetter)
	return slices.Contains(units, string(ascii.Lower(text[:size], &buffer))) && strings.IndexByte(" \t\r,.;\x00", ascii.At(text, size)) >= 0
}

// A yearWatch tells the year that ends a timestamp from a number that starts the message.
type yearWatch struct {
	thisYear int   // when the reader was reset
	yearless bool  // whether the log has had such timestamps without a year
	taken    int64 // the first line whose number was taken for a year long ago, or zero
}

// check takes back a year that is still to come, or that the log's other lines do without.
func (w *yearWatch) check(m *match, k *calendar) {
	future := m.year > w.thisYear && m.year > k.latest().Add(recentAge).Year()
	if !future && (!w.yearless || m.before.weekday > 0) {
		return
	}
	if day := time.Date(m.year, time.Month(m.month), m.day, 0, 0, 0, 0, time.UTC); int(day.Weekday())+1 == m.before.weekday {
		return
	}
	m.year = 0
	if m.zoneName != nil && !looksLikeZone(m.zoneName) {
		m.zoneName = nil
	}
}

func (w *yearWatch) learn(m *match, k *calendar, line int64) {
	switch {
	case !m.namedMonth || m.before.weekday > 0 || !m.reliable():
	case m.year == 0 && !m.looseYear:
		w.yearless = true
	case m.looseYear && m.year != 0 && m.year < k.latest().Year()-1 && w.taken == 0:
		w.taken = line
	}
}
