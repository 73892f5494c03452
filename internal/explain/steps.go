package explain

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fatih/color"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/search/trace"
)

// The most bytes worth drawing. At worst, a drawing grows with their product.
const (
	MaxText    = 4096
	MaxPattern = 256
)

// The marks under a byte of the pattern.
const (
	markMatch    = "="
	markMismatch = "x"
	markKnown    = "."
)

// A drawing shows the text in bands as wide as the page, with the steps under them.
type drawing struct {
	grid
	algorithm     search.Algorithm
	pattern, text []byte

	start, end  int // the offsets that the last band shows
	comparisons int // drawn so far
}

// drawSteps draws an algorithm up to the first occurrence of a pattern that is not
// empty, and reports whether there is one.
func drawSteps(p Page, algorithm search.Algorithm, pattern, text []byte) (found bool) {
	var (
		steps []trace.Step
		total int
	)
	for step := range trace.Steps(algorithm, pattern, text) {
		steps = append(steps, step)
		total += step.Comparisons
		found = step.Found
		if found {
			break
		}
	}
	widest := max(byteWidth, digits(len(text)), digits(total)+len(markMatch))
	g := grid{Page: p, label: len("algorithm  "), cell: widest + 1}
	d := drawing{grid: g, algorithm: algorithm, pattern: pattern, text: text}
	d.heading()
	for _, step := range steps {
		d.step(step)
	}

	outcome := "no match"
	switch {
	case found:
		outcome = fmt.Sprintf("match at offset %d", steps[len(steps)-1].At)
	case len(steps) == 0:
		outcome += ", the text is too short"
	}
	d.printf("\n")
	d.paragraph("total", fmt.Sprintf("%s in %s: %s", counted(total, "comparison"), counted(len(steps), "alignment"), outcome))
	return found
}

func (d *drawing) heading() {
	title := "brute force, comparing from the left"
	key := "comparisons are numbered: " + markMatch + " match, " + markMismatch + " mismatch"
	switch d.algorithm {
	case search.UseKMP:
		title = "KMP, comparing from the left"
		key = key + ", " + markKnown + " known to match"
	case search.UseBoyerMoore:
		title = "Boyer-Moore with the last-occurrence rule, comparing from the right"
	case search.UseRabinKarp:
		title = "Rabin-Karp, comparing bytes only where the hashes are equal"
	default:
	}
	d.paragraph("algorithm", title)
	d.quotation("text", d.text)
	d.quotation("pattern", d.pattern)
	if table := d.table(); table != "" {
		d.paragraph("", table)
	}
	d.paragraph("key", key)
}

// step draws an alignment under the last band if it fits there, and else under a
// new one. A pattern that is wider than the page takes several.
func (d *drawing) step(step trace.Step) {
	letters, marks := d.cells(step)
	label := fmt.Sprintf("at %d", step.At)
	for from := 0; from < len(d.pattern); from += d.columns() {
		to := min(from+d.columns(), len(d.pattern))
		if step.At+from < d.start || step.At+to > d.end {
			d.band(step.At + from)
		}
		indent := make([]cell, step.At+from-d.start)
		d.row(label, slices.Concat(indent, letters[from:to]))
		if slices.ContainsFunc(marks[from:to], func(c cell) bool { return c.text != "" }) {
			d.row("", slices.Concat(indent, marks[from:to]))
		}
		label = "  goes on"
	}
	d.paragraph("", d.reason(step))
}

func (d *drawing) band(start int) {
	d.start = start
	d.end = start + d.columns()
	var offsets, letters []cell
	for i := d.start; i < min(d.end, len(d.text)); i++ {
		offsets = append(offsets, cell{text: strconv.Itoa(i)})
		letters = append(letters, cell{text: spell(d.text[i])})
	}
	d.printf("\n")
	d.row("offset", offsets)
	d.row("text", letters)
}

// cells returns the bytes of the pattern and what goes under each. It numbers the
// step's comparisons.
func (d *drawing) cells(step trace.Step) (letters, marks []cell) {
	letters = make([]cell, len(d.pattern))
	marks = make([]cell, len(d.pattern))
	direction := 1
	if d.algorithm == search.UseBoyerMoore {
		direction = -1
	}
	for j, c := range d.pattern {
		letters[j].text = spell(c)
		if direction > 0 && j < step.From {
			marks[j].text = markKnown
		}
	}
	for k := range step.Comparisons {
		j := step.From + k*direction
		mark := markMatch
		colour := color.FgGreen
		if j == step.Mismatch {
			mark, colour = markMismatch, color.FgRed
		}
		d.comparisons++
		letters[j].colour = colour
		marks[j] = cell{strconv.Itoa(d.comparisons) + mark, colour}
	}
	return letters, marks
}
