// Package filter rules out most lines before a regular expression has to look
// at them. It works out a few short strings, or shapes of strings, one of which
// every matching line must hold, and finds those with a vector scan.
//
// For Failed password for .* from [0-9.]+ that is "Failed password for ". For
// [0-9]+\.[0-9]{1,2}:, which has no string to speak of, it is the two shapes
// [0-9]\.[0-9]: and [0-9]\.[0-9][0-9]:.
package filter

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// maxFilters is the most that are offered for one pattern.
const maxFilters = 3

// A Filter finds the lines that may match. It is immutable.
type Filter struct {
	shapes []skip.Shape
	lead   []int // for each shape, how far into it the part that is scanned for starts
	scan   skip.Scan
	text   []byte // set if the scan is for this one string

	reach    int           // how far before what is found a match may start
	alphabet *skip.ByteSet // the bytes of all matches; nil if that is most of any text
}

// New returns filters for a pattern, of which any one will do: for took [0-9]+ms.*retry,
// one for each side of the gap. They come in the order of their estimated costs, and
// promising is how many of them are expected to be faster than no filter.
func New(tree *syntax.Tree) (filters []*Filter, promising int) {
	if tree.Root.Uses(syntax.Accept) { // then nothing after it is required
		return nil, 0
	}
	a := analysis{enc: tree.Encoding}
	found := slices.Concat([]matchInfo{a.analyse(tree.Root)}, a.analyseSegments(tree.Root), a.analyseLooks(tree.Root))
	slices.SortStableFunc(found, func(x, y matchInfo) int { return cmp.Compare(x.inside.cost(), y.inside.cost()) })
	for _, f := range found {
		cost := f.inside.cost()
		known := slices.ContainsFunc(filters, func(old *Filter) bool { return slices.EqualFunc(old.shapes, f.inside, slices.Equal) })
		if known || cost > rejectCost || len(filters) == maxFilters {
			continue
		}
		filters = append(filters, newFilter(f.inside, f.reach))
		if cost <= maxCost {
			promising++
		}
	}
	if !a.partial && a.alphabet.Chance() < 0.7 {
		for _, f := range filters {
			f.alphabet = &a.alphabet
		}
	}
	return filters, promising
}

// Earliest returns an index before which no match starts, given the text before the
// first candidate. It is for patterns without look-around and back-references.
func (f *Filter) Earliest(before []byte) int {
	const minWalkBack = 16 // over a shorter distance, the DFA is as fast
	bound := max(len(before)-f.reach, 0)
	if f.alphabet == nil || f.reach < minWalkBack {
		return bound
	}
	i := len(before)
	for i > bound && f.alphabet.Has(before[i-1]) {
		i--
	}
	return i
}

// Near reports whether each match starts shortly before a candidate. Earliest is then also right
// for patterns with look-around and back-references.
func (f *Filter) Near() bool { return f.reach <= 8*MaxLength }

// AllowsStart reports whether a match may start with the first byte of text, for a filter that is
// [Filter.Near]. Unlike [Filter.Find] it is exact. The answer is certain if no further text can change it.
func (f *Filter) AllowsStart(text []byte) (allowed, certain bool) {
	enough := f.reach + 2*MaxLength + skip.MaxReach
	text = text[:min(len(text), enough)]
	for i := 0; i <= f.reach; i++ {
		i = f.scan.Next(text, i)
		if i >= len(text) {
			break
		}
		if f.fits(text, i) {
			allowed = f.Earliest(text[:i]) == 0
			break
		}
	}
	return allowed, allowed || len(text) == enough
}

func newFilter(required anyOf, reach int) *Filter {
	f := &Filter{shapes: required, lead: make([]int, len(required)), reach: reach}
	parts := slices.Clone(required)
	if len(parts) > 1 {
		// The scan looks at the same offsets for all, so line their rare parts up.
		for i, shape := range required {
			f.lead[i] = rarestPart(shape)
			parts[i] = shape[f.lead[i]:]
		}
	}
	f.scan, _ = skip.ForShapes(parts)
	return f
}

// Required returns the one string that the filter looks for, if it is that simple.
func (f *Filter) Required() (text []byte, ok bool) {
	if len(f.shapes) != 1 {
		return nil, false
	}
	return f.shapes[0].Only()
}

// Plainer returns a filter for one exact string for each of these filters that has one. It lets
// more pass, but its scan can be faster.
func Plainer(filters []*Filter) (plainer []*Filter) {
	for _, f := range filters {
		if p := f.plainer(); p != nil {
			plainer = append(plainer, p)
		}
	}
	return plainer
}

// plainer returns a filter for the longest exact string that all shapes have, or nil if that is
// common or is all that f looks for.
func (f *Filter) plainer() *Filter {
	if _, plain := f.Required(); plain || len(f.shapes) == 0 {
		return nil
	}
	var best skip.Shape
	for i, first := 0, f.shapes[0]; i+len(best) < len(first); {
		longer := first[i : i+len(best)+1]
		_, exact := longer.Only()
		if exact && !slices.ContainsFunc(f.shapes, func(s skip.Shape) bool { return !contains(s, longer) }) {
			best = longer
		} else {
			i++
		}
	}
	if len(best) == 0 || (anyOf{best}).cost() > rejectCost {
		return nil
	}
	text, _ := best.Only()
	return &Filter{shapes: []skip.Shape{best}, scan: skip.ForString(text), text: text, reach: f.reach, alphabet: f.alphabet}
}

func contains(shape, part skip.Shape) bool {
	for ; len(shape) >= len(part); shape = shape[1:] {
		if slices.Equal(shape[:len(part)], part) {
			return true
		}
	}
	return false
}

// Describe returns the shapes, and what the scan looks at.
func (f *Filter) Describe() (shapes []string, scan string) {
	if slices.ContainsFunc(f.lead, func(lead int) bool { return lead > 0 }) {
		return skip.Spell(f.shapes), f.scan.String() + " from the rarest part of each"
	}
	return skip.Spell(f.shapes), f.scan.String()
}

// Find returns a range of text. No line that ends before the range matches, and
// the lines that it touches may. The range is one byte long, unless there were so
// many false candidates that the filter is switched off for a while. If no line
// that ends in text can match, it is the empty range at len(text).
func (f *Filter) Find(text []byte) (from, to int) {
	var throttle skip.Throttle
	for i := 0; ; i++ {
		i = throttle.Next(&f.scan, text, i)
		if i == len(text) {
			return i, i
		}
		if throttle.Resume > 0 {
			return i, min(throttle.Resume, len(text))
		}
		if f.fits(text, i) {
			return i, i + 1
		}
	}
}

// Passes reports whether a line has what the filter looks for. It is exact, and slow.
func (f *Filter) Passes(line []byte) bool {
	for i := range len(line) + 1 {
		if slices.ContainsFunc(f.shapes, func(s skip.Shape) bool { return s.Fits(line[i:]) }) {
			return true
		}
	}
	return false
}

func (f *Filter) fits(text []byte, at int) bool {
	if f.text != nil {
		return bytes.HasPrefix(text[at:], f.text)
	}
	for buckets := f.scan.Buckets(text, at); buckets != 0; buckets &= buckets - 1 {
		for i := bits.TrailingZeros8(buckets); i < len(f.shapes); i += skip.Buckets {
			if start := at - f.lead[i]; start >= 0 && f.shapes[i].Fits(text[start:]) {
				return true
			}
		}
	}
	return false
}
