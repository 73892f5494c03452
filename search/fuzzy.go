package search

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/fuzzy"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/syntax"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A fuzzyPlan is what all matchers share for strings that may have typos.
type fuzzyPlan struct {
	summary    listSummary
	automaton  *fuzzy.Automaton
	list       *fuzzy.List // in its place, for many strings
	reach      int         // the most bytes in a match
	terminator byte

	// Each string is cut into one piece more than there may be edits, so a match has at least
	// one piece unchanged. pieces is nil if the string engines cannot take them.
	pieces *stringPlan
}

func planFuzzy(tree *syntax.Tree, patterns []string, opts Options, end charset.LineEnd) (*fuzzyPlan, error) {
	edits := opts.Fuzzy
	list, fold, plain := syntax.Strings(tree)
	if !plain || slices.ContainsFunc(list, func(s string) bool { return tree.Encoding.Count(s) <= edits }) {
		return nil, fuzzyFault(patterns, opts)
	}
	p := &fuzzyPlan{summary: summarise(list, fold != charset.NoFold), terminator: end.Terminator}
	bounds := boundsOf(tree, opts.Extent, end)
	if suitsAutomaton(list, tree.Encoding) {
		p.automaton = fuzzy.New(list, edits, fold, bounds)
		p.reach = p.automaton.Reach()
	} else {
		p.list = fuzzy.NewList(list, edits, fold, bounds)
		p.reach = p.list.Reach()
	}
	pieces := slices.DeleteFunc(piecesOf(list, edits, tree.Encoding), func(s string) bool { return strings.IndexByte(s, end.Terminator) >= 0 })
	slices.Sort(pieces)
	if fold == charset.NoFold || tree.Encoding == charset.Bytes || utf8.ValidString(strings.Join(pieces, " ")) {
		p.pieces = planStrings(slices.Compact(pieces), fold, strset.Bounds{Encoding: tree.Encoding}, Auto)
	}
	return p, nil
}

// suitsAutomaton reports whether the strings are few or short enough for the automaton to be the faster.
func suitsAutomaton(list []string, enc charset.Encoding) bool {
	const maxChars = 64 // a row of one word; with two, the list took half the time for English
	chars := 0
	for _, s := range list {
		chars += enc.Count(s) + 1
	}
	return len(list) == 1 || chars < maxChars
}

// fuzzyFault names the first pattern that does not suit a fuzzy search.
func fuzzyFault(patterns []string, opts Options) *SyntaxError {
	for i := range patterns {
		tree, _ := syntax.Parse(patterns[i:i+1], opts.forParser())
		list, _, plain := syntax.Strings(tree)
		if !plain {
			return &SyntaxError{Index: i, Cause: "a fuzzy search takes only plain strings; to take this pattern as one, give -F"}
		}
		for _, s := range list {
			if tree.Encoding.Count(s) <= opts.Fuzzy {
				return &SyntaxError{Index: i, Cause: fmt.Sprintf("a fuzzy search needs a string that is longer than the number of edits, which is %d", opts.Fuzzy)}
			}
		}
	}
	return &SyntaxError{Cause: "a fuzzy search takes only one rule for case"}
}

// piecesOf cuts each string into one piece more than there may be edits, of about the same length.
func piecesOf(list []string, edits int, enc charset.Encoding) (pieces []string) {
	count := edits + 1
	for _, s := range list {
		chars := slices.Collect(enc.Chars(s))
		for i := range count {
			var piece []byte
			for _, r := range chars[i*len(chars)/count : (i+1)*len(chars)/count] {
				piece = enc.Append(piece, r)
			}
			pieces = append(pieces, string(piece))
		}
	}
	return pieces
}

func (p *fuzzyPlan) newEngines() []engine {
	unfiltered := &fuzzyEngine{plan: p, scanner: p.newScanner()}
	if p.pieces == nil {
		return []engine{unfiltered}
	}
	filtered := &fuzzyEngine{plan: p, scanner: unfiltered.scanner, finder: p.pieces.newFinder(p.pieces.exact)}
	return []engine{filtered, unfiltered}
}

// A fuzzyScanner has the methods of [fuzzy.Scanner].
type fuzzyScanner interface {
	Scan(text []byte) int
	Reset()
}

func (p *fuzzyPlan) newScanner() fuzzyScanner {
	if p.list != nil {
		return p.list.NewScanner()
	}
	return p.automaton.NewScanner()
}

func (p *fuzzyPlan) newSpanner() spanner {
	if p.list != nil {
		return fuzzyListSpanner{p.list.NewSpanner()}
	}
	return fuzzySpanner{p.automaton.NewSpanner()}
}

// A fuzzyEngine runs the scanner around the places that have a piece of a string, and over the
// lines that span two reads.
type fuzzyEngine struct {
	plan    *fuzzyPlan
	finder  stringFinder // of the pieces; may be nil
	scanner fuzzyScanner
	midLine bool
}

const (
	fuzzyName     = "bit-parallel edit automaton"
	fuzzyListName = "hash table of pieces"
)

func (e *fuzzyEngine) reset() {
	e.scanner.Reset()
	e.midLine = false
}

func (e *fuzzyEngine) shrink() {}

func (e *fuzzyEngine) automaton() table.Automaton { return nil }

func (e *fuzzyEngine) describe() Engine {
	d := Engine{
		Name:   fuzzyName,
		Reason: "it follows all the ways to edit the strings at once, and can stop at any byte",
		Cost:   "O(nkm/64) for k edits",
	}
	if e.plan.list != nil {
		d = Engine{
			Name:   fuzzyListName,
			Reason: "there are many strings, so edits are counted only for those that have a piece at a place",
			Cost:   "O(n), times the number of strings that share a piece",
		}
	}
	if e.finder != nil {
		d.Filter = e.plan.pieces.summary.quoted()
		d.Skip = describeFinder(e.finder).Name + " finds the pieces, of which one must be unchanged"
	}
	return d
}

func (e *fuzzyEngine) next(text []byte) (int, error) {
	if e.finder == nil {
		return e.scanner.Scan(text), nil
	}
	for pos := 0; pos < len(text); {
		start, end := pos, pos
		if !e.midLine {
			start, end = e.candidate(text, pos)
		}
		rest := bytes.IndexByte(text[end:], e.plan.terminator)
		end += rest + 1
		if rest < 0 {
			end = len(text)
		}
		if i := e.scanner.Scan(text[start:end]); i >= 0 {
			return start + i, nil
		}
		pos = end
		e.midLine = rest < 0 && start < end
	}
	return -1, nil
}

// candidate returns where the next piece ends, or the text does, and where the scanner may start
// for that. It takes that for the start of a line, which is harmless: no match starts so early.
func (e *fuzzyEngine) candidate(text []byte, pos int) (start, end int) {
	_, end = e.finder.Find(strset.Text{Bytes: text}, pos, &e.plan.pieces.bounds, false)
	if end < 0 {
		end = len(text)
	}
	start = max(end-e.plan.reach-2*utf8.UTFMax, pos)
	return start + vector.LastIndexByte(text[start:end], e.plan.terminator) + 1, end
}

type fuzzySpanner struct{ *fuzzy.Spanner }

func (fuzzySpanner) name() string { return fuzzyName }

type fuzzyListSpanner struct{ *fuzzy.ListSpanner }

func (fuzzyListSpanner) name() string { return fuzzyListName }
