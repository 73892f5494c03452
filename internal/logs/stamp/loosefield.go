package stamp

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// findLooseField looks for name=value anywhere in a line, as XML has it.
func (f *finder) findLooseField(line []byte, m *match) bool {
	start, ok := f.bestLooseField(line, rankOfName, m)
	if !ok {
		return false
	}
	m.prose = true
	m.loose = true
	return f.isHeader(line[:start], m)
}

// bestLooseField reads the field whose name ranks best, and returns where that starts.
func (f *finder) bestLooseField(line []byte, rankOf func(name []byte) rank, m *match) (at int, ok bool) {
	best := otherName
	for i := 0; best > likelyName; i++ {
		next := bytes.IndexByte(line[i:], '=')
		if next < 0 {
			break
		}
		i += next
		start := i
		for start > 0 && ascii.IsNameByte(line[start-1]) {
			start--
		}
		name := line[start:i]
		r := rankOf(name)
		if r >= best {
			continue
		}
		var trial match
		if f.read(cutWeekday(trimQuote(line[i+1:])), &trial) && trial.format != &timeAlone && !isOtherTime(name) {
			*m = trial
			m.place = field
			m.fieldName = name
			m.takeZoneOfName(name)
			best = r
			at = start
		}
	}
	return at, best < otherName
}

func cutWeekday(text []byte) []byte {
	if weekday, rest := readName(text, weekdays); weekday > 0 {
		return bytes.TrimLeft(rest, ", ")
	}
	return text
}

// isSecurityEvent reports whether a line is in CEF or LEEF, with no header of syslog but a priority.
// A server may have taken "CEF:" for the tag, and left it out. The 0| of pm2 has a padded name after it.
func isSecurityEvent(line []byte) bool {
	if !mayBeSecurityEvent(line) {
		return false
	}
	_, rest, _ := bytes.Cut(line, []byte{'|'})
	vendor, _, found := bytes.Cut(rest, []byte{'|'})
	return found && !bytes.HasSuffix(vendor, []byte{' '})
}

func mayBeSecurityEvent(head []byte) bool {
	return ascii.HasAnyPrefix(trimQuote(cutPriority(head)), "CEF:", "LEEF:", "0|")
}

// readSecurityEvent reads the time from the extension of such a line.
func (f *finder) readSecurityEvent(line []byte, m *match) bool {
	_, ok := f.bestLooseField(line, rankInSecurityEvent, m)
	m.digitsOnly = false
	return ok
}

func rankInSecurityEvent(name []byte) rank {
	switch string(name) {
	case "start":
		return subjectName
	case "end":
		return hintingName
	}
	return rankOfName(name)
}
