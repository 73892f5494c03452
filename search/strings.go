package search

import (
	"sync"

	"github.com/sgrep/sgrep/internal/vector"
	"github.com/sgrep/sgrep/internal/window"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A stringPlan is what all matchers share for a pattern that is a list of strings.
type stringPlan struct {
	sample  sample
	bounds  strset.Bounds
	longest int // the length of the longest occurrence

	set       *strset.Set     // unless it is one exact string
	automaton table.Automaton // of set

	algorithm Algorithm
	exact     exactFinder
	kmp       func() *KMP
}

// An exactFinder is a Finder whose loop can be given a callback that was made
// beforehand, so that a search allocates nothing.
type exactFinder interface {
	search(text []byte, yield func(int) bool)
	describe() Engine
}

func newExactFinder(pattern []byte, algorithm Algorithm) exactFinder {
	switch algorithm {
	case UseKMP:
		return NewKMP(pattern)
	case UseRabinKarp:
		return NewRabinKarp(pattern)
	case UseBruteForce:
		return NewBruteForce(pattern)
	default:
		return NewBoyerMoore(pattern)
	}
}

func planStrings(list []string, fold charset.Fold, bounds strset.Bounds, algorithm Algorithm) *stringPlan {
	sample := sampleOf(list, fold != charset.NoFold)
	if len(list) != 1 || fold != charset.NoFold {
		set := strset.New(list, bounds.Encoding, fold)
		return &stringPlan{sample: sample, bounds: bounds, longest: set.Longest(), set: set, automaton: set.Automaton(&bounds)}
	}
	pattern := []byte(list[0])
	return &stringPlan{
		sample:    sample,
		bounds:    bounds,
		longest:   len(pattern),
		algorithm: algorithm,
		exact:     newExactFinder(pattern, algorithm),
		kmp:       sync.OnceValue(func() *KMP { return NewKMP(pattern) }),
	}
}

func (p *stringPlan) newEngines(input Input) []engine {
	if p.set != nil {
		sweeping := &bufferedEngine{plan: p, finder: p.set, sweeps: true}
		if !p.set.Skips() {
			return []engine{sweeping}
		}
		return []engine{&bufferedEngine{plan: p, finder: p.set}, sweeping}
	}
	exact := p.exact
	if p.algorithm == UseKMP || p.algorithm == Auto && input == Stream {
		if p.bounds.Unlimited() {
			return []engine{&kmpEngine{finder: p.kmp()}}
		}
		exact = p.kmp()
	}
	return []engine{&bufferedEngine{plan: p, finder: p.newFinder(exact)}}
}

func (p *stringPlan) newSpanner() spanner {
	return &stringSpanner{plan: p, finder: p.newFinder(p.exact)}
}

// A stringFinder finds the occurrences within bounds in one piece of memory.
// See [strset.Set.Find].
type stringFinder interface {
	Find(text strset.Text, from int, bounds *strset.Bounds, longest bool) (start, end int)
}

func (p *stringPlan) newFinder(exact exactFinder) stringFinder {
	if p.set != nil {
		return p.set
	}
	return newBoundedFinder(exact, p.longest)
}

func describeFinder(finder stringFinder) Engine {
	if bounded, ok := finder.(*boundedFinder); ok {
		return bounded.exact.describe()
	}
	d := Engine{Name: "Aho-Corasick", Reason: "one pass finds every string of a set, in every spelling", Cost: "O(n), however many strings there are"}
	if d.Filter, d.Skip = finder.(*strset.Set).Describe(); d.Skip == "" {
		d.Reason += "; no vector scan would pay for these"
	}
	return d
}

// A boundedFinder makes an exactFinder a stringFinder.
type boundedFinder struct {
	exact  exactFinder
	length int
	check  func(offset int) bool // f.outOfBounds

	// The call under way.
	text        strset.Text
	bounds      *strset.Bounds
	from, found int
}

func newBoundedFinder(exact exactFinder, length int) *boundedFinder {
	f := &boundedFinder{exact: exact, length: length}
	f.check = f.outOfBounds
	return f
}

func (f *boundedFinder) Find(text strset.Text, from int, bounds *strset.Bounds, _ bool) (start, end int) {
	f.text, f.bounds, f.from, f.found = text, bounds, from, -1
	if f.exact.search(text.Bytes[from:], f.check); f.found < 0 {
		return -1, -1
	}
	return f.found, f.found + f.length
}

func (f *boundedFinder) outOfBounds(offset int) bool {
	start := f.from + offset
	if f.bounds.Unlimited() || f.bounds.CanStart(f.text, start) && f.bounds.CanEnd(f.text, start+f.length) {
		f.found = start
	}
	return f.found < 0
}

// A kmpEngine carries one integer from piece to piece.
type kmpEngine struct {
	finder *KMP
	state  int
}

func (e *kmpEngine) reset() { e.state = 0 }

func (e *kmpEngine) shrink() {}

func (e *kmpEngine) automaton() table.Automaton { return nil }

func (e *kmpEngine) describe() Engine { return e.finder.describe() }

func (e *kmpEngine) next(text []byte) (int, error) {
	var n int
	if e.state, n = e.finder.advance(e.state, text); e.state == len(e.finder.pattern) {
		return n - 1, nil
	}
	return -1, nil
}

// A bufferedEngine serves the algorithms that need an occurrence in one piece
// of memory. It keeps the last few bytes of each piece, and searches the seam
// between them and the next before it searches that.
type bufferedEngine struct {
	plan   *stringPlan
	finder stringFinder
	sweeps bool   // whether whole lines go through the set's table, and skip nothing
	tail   []byte // the end of the line under way
	cut    bool   // whether that line starts before tail
}

func (e *bufferedEngine) reset() { e.tail, e.cut = e.tail[:0], false }

func (e *bufferedEngine) shrink() {}

func (e *bufferedEngine) automaton() table.Automaton {
	if e.sweeps {
		return e.plan.automaton
	}
	return nil
}

func (e *bufferedEngine) describe() Engine {
	d := describeFinder(e.finder)
	if e.sweeps {
		d.Filter, d.Skip = nil, ""
	}
	if !e.plan.bounds.Unlimited() {
		d.Cost += "; a look at the edges of each occurrence"
	}
	d.Cost += "; about 2m bytes again between two reads"
	return d
}

func (e *bufferedEngine) next(text []byte) (int, error) {
	// In a stretch this long, an occurrence that starts at Margin has its
	// context on both sides.
	reach := e.plan.longest + 2*strset.Margin
	from := 0
	if kept := len(e.tail); kept > 0 {
		e.tail = append(e.tail, text[:min(len(text), reach)]...)
		if e.cut {
			from = strset.Margin
		}
		if end := e.find(e.tail, from); end >= 0 {
			return max(end-1-kept, 0), nil
		}
		if len(text) <= reach {
			e.keep(e.tail, reach)
			return -1, nil
		}
		from = strset.Margin
	}
	if end := e.find(text, from); end >= 0 {
		return end - 1, nil
	}
	e.keep(text, reach)
	return -1, nil
}

func (e *bufferedEngine) find(text []byte, from int) (end int) {
	_, end = e.finder.Find(strset.Text{Bytes: text, Open: true}, from, &e.plan.bounds, false)
	return end
}

// keep makes the last reach bytes of text the tail, or fewer if their line is shorter.
func (e *bufferedEngine) keep(text []byte, reach int) {
	if len(text) > reach {
		text, e.cut = text[len(text)-reach:], true
	}
	if i := vector.LastIndexByte(text, e.plan.bounds.Terminator); i >= 0 {
		text, e.cut = text[i+1:], false
	}
	e.tail = append(e.tail[:0], text...)
}

// A stringSpanner searches a line window by window.
type stringSpanner struct {
	plan   *stringPlan
	finder stringFinder
	line   *window.Window
	pos    int64
}

func (s *stringSpanner) name() string { return describeFinder(s.finder).Name }

func (s *stringSpanner) Reset(line *window.Window) { s.line, s.pos = line, 0 }

func (s *stringSpanner) Next() (start, end int64, _ error) {
	reach := s.plan.longest + strset.Margin
	for s.pos < s.line.Len() {
		origin := max(s.pos-strset.Margin, 0)
		shown := s.line.From(origin, 2*reach+strset.Margin)
		if shown == nil {
			break
		}
		text := strset.Text{Bytes: shown, Open: origin+int64(len(shown)) < s.line.Len()}
		settled := len(shown) // what starts before this ends, with its context, in the window
		if text.Open {
			settled -= reach
		}
		if i, j := s.finder.Find(text, int(s.pos-origin), &s.plan.bounds, true); i >= 0 && i < settled {
			s.pos = origin + int64(j)
			return origin + int64(i), s.pos, nil
		}
		s.pos = origin + int64(settled)
	}
	return 0, 0, nil
}
