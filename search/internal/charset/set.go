package charset

import (
	"cmp"
	"iter"
	"slices"
	"unicode"
)

// A Range holds the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// A Set of characters is a sorted list of ranges that do not touch.
type Set []Range

// Of returns the set of the given characters.
func Of(chars ...rune) Set {
	set := make(Set, len(chars))
	for i, r := range chars {
		set[i] = Range{r, r}
	}
	return normalise(set)
}

// Union returns the characters in any of the sets, which need not be in order.
func Union(sets ...Set) Set { return normalise(slices.Concat(sets...)) }

func normalise(ranges Set) Set {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	set := ranges[:0]
	for _, r := range ranges {
		if n := len(set); n > 0 && r.Lo <= set[n-1].Hi+1 {
			set[n-1].Hi = max(set[n-1].Hi, r.Hi)
		} else {
			set = append(set, r)
		}
	}
	return set
}

// Minus returns the characters of s that are not in t.
func (s Set) Minus(t Set) Set { return Union(s.complement(), t).complement() }

// Intersect returns the characters that are in both s and t.
func (s Set) Intersect(t Set) Set { return s.Minus(t.complement()) }

func (s Set) complement() (gaps Set) {
	next := rune(0)
	for _, r := range s {
		if r.Lo > next {
			gaps = append(gaps, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, Range{next, unicode.MaxRune})
	}
	return gaps
}

// Has reports whether r is in the set.
func (s Set) Has(r rune) bool {
	for len(s) > 4 && r > s[3].Hi { // ASCII, the usual case, is in the first few
		half := len(s) / 2
		if r < s[half].Lo {
			s = s[:half]
		} else {
			s = s[half:]
		}
	}
	for _, span := range s {
		if r <= span.Hi {
			return r >= span.Lo
		}
	}
	return false
}

// IsASCII reports whether the set has only characters of ASCII.
func (s Set) IsASCII() bool { return len(s) == 0 || s[len(s)-1].Hi <= unicode.MaxASCII }

// Len returns the number of characters in the set.
func (s Set) Len() (n int) {
	for _, r := range s {
		n += int(r.Hi-r.Lo) + 1
	}
	return n
}

// Chars yields the characters of the set in order.
func (s Set) Chars() iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for _, span := range s {
			for r := span.Lo; r <= span.Hi; r++ {
				if !yield(r) {
					return
				}
			}
		}
	}
}

func fromTables(tables ...*unicode.RangeTable) Set {
	var set Set
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			set = append(set, Range{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			set = append(set, Range{r, r})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return normalise(set)
}
