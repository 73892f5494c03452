package explain

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/search/trace"
)

// table returns what the algorithm has worked out from the pattern, if anything.
func (d *drawing) table() string {
	switch d.algorithm {
	case search.UseKMP:
		return "borders: " + strings.Trim(fmt.Sprint(search.Borders(d.pattern)), "[]")
	case search.UseBoyerMoore:
		var entries []string
		for c := range 256 {
			if last := bytes.LastIndexByte(d.pattern, byte(c)); last >= 0 {
				entries = append(entries, fmt.Sprintf("%s=%d", spell(byte(c)), last))
			}
		}
		return "last occurrences: " + strings.Join(entries, " ")
	case search.UseRabinKarp:
		return fmt.Sprintf("hash: %d", trace.Hash(d.pattern))
	default:
		return ""
	}
}

// reason describes the outcome of a step.
func (d *drawing) reason(step trace.Step) string {
	switch {
	case step.Found && d.algorithm == search.UseRabinKarp:
		return fmt.Sprintf("match: hash %d is the pattern's, and so are the bytes", step.Hash)
	case step.Found:
		return "match"
	}
	var why string
	switch step.Reason {
	case trace.TextEnds:
		return "the text ends"
	case trace.NextOffset:
		why = "try the next offset"
		if d.algorithm == search.UseKMP {
			why = "nothing matched, so there is no border to keep"
		}
	case trace.Border:
		const longestQuoted = 16
		border := d.pattern[:step.Mismatch-step.Shift]
		why = fmt.Sprintf("%s matched, with a border of %d", counted(step.Mismatch, "byte"), len(border))
		if len(border) > 0 && len(border) <= longestQuoted {
			why += fmt.Sprintf(", %q", border)
		}
	case trace.LastOnLeft:
		why = fmt.Sprintf("case 1, the last %s is at index %d, left of the mismatch", d.mismatchedByte(step), step.Mismatch-step.Shift)
	case trace.LastOnRight:
		why = fmt.Sprintf("case 2, the last %s is right of the mismatch", d.mismatchedByte(step))
	case trace.NotInPattern:
		why = fmt.Sprintf("case 3, there is no %s in the pattern", d.mismatchedByte(step))
	case trace.HashDiffers:
		why = fmt.Sprintf("hash %d is not the pattern's", step.Hash)
	case trace.HashCollides:
		why = fmt.Sprintf("hash %d is the pattern's, but the bytes are not", step.Hash)
	}
	return fmt.Sprintf("shift %d: %s", step.Shift, why)
}

// mismatchedByte returns the byte of the text that did not match, as the grid has it.
func (d *drawing) mismatchedByte(step trace.Step) string {
	return "'" + spell(d.text[step.At+step.Mismatch]) + "'"
}
