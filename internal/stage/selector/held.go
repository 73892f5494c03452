package selector

import "github.com/sgrep/sgrep/internal/stage/blocks"

// heldUnits are the units that will be context if the next one is selected. Their bytes are
// in the backlog. Units of one line need no entry each, as their ends can be found again.
type heldUnits struct {
	runs  []heldRun // the oldest first
	units int64
}

// A heldRun is some units of one line each, or one longer unit.
type heldRun struct {
	start blocks.Position
	lines int64 // the number of those units, or 0 for a longer one
}

func (h *heldUnits) clear() {
	h.runs = h.runs[:0]
	h.units = 0
}

// addLines adds so many units of one line each.
func (h *heldUnits) addLines(start blocks.Position, lines int64) {
	h.units += lines
	if last := len(h.runs) - 1; last >= 0 && h.runs[last].lines > 0 {
		h.runs[last].lines += lines
		return
	}
	h.runs = append(h.runs, heldRun{start, lines})
}

// addRecord adds a unit that may have several lines.
func (h *heldUnits) addRecord(start blocks.Position) {
	h.units++
	h.runs = append(h.runs, heldRun{start: start})
}

// trim lets go of the oldest units until most are left, which must be at least one.
func (h *heldUnits) trim(most int64, text *blocks.Backlog) (err error) {
	for ; h.units > most && err == nil; h.units-- {
		if oldest := &h.runs[0]; oldest.lines > 1 {
			oldest.lines--
			oldest.start, err = text.NextLine(oldest.start)
		} else {
			h.runs = h.runs[1:]
		}
	}
	return err
}
