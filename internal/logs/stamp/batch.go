package stamp

import (
	"bytes"
	"iter"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// A batch is a line of JSON whose timestamp is in an array of events, as CloudTrail, CloudWatch and OTLP write.
// It has the time of its first event inside the window, or else of its first event.

// batchReach is how many bytes of a batch are looked at. With the last, it is too long.
const batchReach = fields.MaxLine + 1

// hasArrayOfObjects reports whether one starts in text, or seems to.
func hasArrayOfObjects(text []byte) bool {
	for {
		_, rest, found := bytes.Cut(text, []byte{'['})
		if !found || ascii.At(ascii.TrimBlanks(rest), 0) == '{' {
			return found
		}
		text = rest
	}
}

// mayBeInBatch reports whether a timestamp, which is in the given text, may be that of the first of several events.
func mayBeInBatch(text []byte, m *match) bool {
	if !m.nested {
		return false
	}
	before, _, _ := bytes.Cut(text, m.text)
	return hasArrayOfObjects(before)
}

// laterEvents yields the values of the fields that have the name and the depth of a timestamp's.
func laterEvents(line []byte, first *match) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		start := bytes.IndexByte(line, '{')
		if start < 0 {
			return
		}
		if before := bytes.TrimRight(line[:start], " \t"); bytes.HasSuffix(before, []byte{'['}) {
			start = len(before) - 1
		}
		depth := 0
		for s := fields.ScanJSON(line[start:]); s.NextNamed(); {
			switch {
			case !bytes.Equal(s.Name, first.fieldName):
			case depth == 0 && bytes.HasPrefix(s.Rest(), first.text):
				depth = s.Depth
			case s.Depth == depth && !yield(s.Rest()):
				return
			}
		}
	}
}

// searchBatch takes the stamp of a batch's first event, which is outside the window.
func (r *Reader) searchBatch(line []byte, first *match, s Stamp) Stamp {
	line = line[:min(len(line), Reach(line))]
	for value := range laterEvents(line, first) {
		var m match
		if !r.finder.readValue(value, &m) {
			continue
		}
		if !m.hasZone() { // the first may have its zone from a field
			m.statedZone = first.statedZone
		}
		if later := r.dater.byCalendar(&m, &r.vote); later.Known && r.opts.Covers(later.Time) {
			return later
		}
	}
	if len(line) == batchReach && s.Doubt == nil {
		s.Doubt = longBatch
	}
	return s
}
