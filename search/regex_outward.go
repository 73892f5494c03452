package search

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/pivot"
	"github.com/sgrep/sgrep/search/internal/table"
)

const outwardName = "outward matcher"

// An outwardEngine matches outwards from each place that has the pattern's rarest part. It leaves to a
// DFA the lines that span pieces, and those for which it would take too long.
type outwardEngine struct {
	finder *pivot.LineFinder
	scan   *pivot.Scan
	linear *dfaEngine
}

// newOutwardEngines returns an engine for each way to find the rarest part, if there is one.
func newOutwardEngines(linear *dfaEngine) (engines []engine) {
	plan := linear.plan.linePivot()
	if plan == nil {
		return nil
	}
	finder := plan.NewLineFinder()
	for _, scan := range plan.Scans {
		engines = append(engines, &outwardEngine{finder: finder, scan: scan, linear: linear})
	}
	return engines
}

func (e *outwardEngine) reset() { e.linear.reset() }

func (e *outwardEngine) shrink() {
	e.linear.shrink()
	e.finder.Shrink()
}

func (e *outwardEngine) automaton() table.Automaton { return nil }

func (e *outwardEngine) describe() Engine {
	d := Engine{
		Name:   outwardName + ", with a " + dfaName + " for short reads",
		Reason: "the pattern has a rare part, and only the text around that need be read",
		Cost:   "that of the DFA, which takes over where this reads the text several times",
	}
	d.Filter, d.Skip = e.scan.Describe()
	return d
}

func (e *outwardEngine) next(text []byte) (int, error) {
	terminator := e.linear.plan.end.Terminator
	for pos := 0; pos < len(text); {
		end := pos
		if !e.linear.midLine {
			i, sure := e.finder.Find(e.scan, text[pos:])
			if sure {
				return pos + i, nil
			}
			end += i
			pos += vector.LastIndexByte(text[pos:end], terminator) + 1
		}
		rest := bytes.IndexByte(text[end:], terminator)
		end += rest + 1
		if rest < 0 {
			end = len(text)
		}
		if i, _ := e.linear.next(text[pos:end]); i >= 0 {
			return pos + i, nil
		}
		pos = end
	}
	return -1, nil
}
