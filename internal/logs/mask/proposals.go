package mask

import (
	"bytes"
	"hash/maphash"
	"iter"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A span is a part of a form.
type span struct{ start, end int }

// maxRareUses is how often a word may come up in all forms and still be rare.
const maxRareUses = 2

// A proposer tells what a form might become.
type proposer struct {
	seed     maphash.Seed
	uses     map[uint64]int32 // by the hash of a word, how often the forms have it
	words    []span           // of the present form
	masked   []span
	proposal []byte
}

func (p *proposer) countWords(forms [][]byte) {
	clear(p.uses)
	for _, form := range forms {
		p.findWords(form)
		for _, w := range p.words {
			p.uses[maphash.Bytes(p.seed, form[w.start:w.end])]++
		}
	}
}

// findWords leaves out those that have no letter. It takes the segments of a path for words.
func (p *proposer) findWords(form []byte) {
	p.words = p.words[:0]
	for at := 0; at < len(form); {
		if classes[form[at]]&(blank|mark|slash) != 0 {
			at++
			continue
		}
		text, _, _ := bytes.Cut(cutWord(form[at:]).text, []byte{'/'})
		if ascii.Count(text, func(c byte) bool { return c < 0x80 && !ascii.IsLetter(c) }) < len(text) {
			p.words = append(p.words, span{at, at + len(text)})
		}
		at += len(text)
	}
}

// proposals yields the form itself, and then the form with one word masked, with the inside of some brackets
// or quotes, with all its rare words, and with a variable part before it. Each is valid until the next.
func (p *proposer) proposals(form []byte) iter.Seq2[[]byte, weight] {
	return func(yield func([]byte, weight) bool) {
		p.findWords(form)
		more := yield(form, weightOfItself(len(p.words)))
		propose := func(w weight, parts ...span) {
			more = more && (w == never || yield(p.without(form, parts), w))
		}
		for _, word := range p.words {
			propose(weightOfWord(form, word, len(p.words)), word)
		}
		for at := range form {
			if inside, ok := enclosed(form, at); ok {
				propose(p.weightOfInside(form, inside), inside)
			}
		}
		if rare := p.rareWords(form); len(rare) > 1 && 2*len(rare) <= len(p.words) {
			propose(ofRareWords, rare...)
		}
		if more && len(p.words) >= sentence && form[0] != variable {
			p.proposal = append(append(p.proposal[:0], variable, ' '), form...)
			yield(p.proposal, ofPlainWord)
		}
	}
}

// without returns a form with some parts masked.
func (p *proposer) without(form []byte, parts []span) []byte {
	p.proposal = p.proposal[:0]
	at := 0
	for _, part := range parts {
		p.proposal = appendVariable(append(p.proposal, form[at:part.start]...))
		at = part.end + variableEnd(form[part.end:])
	}
	p.proposal = append(p.proposal, form[at:]...)
	return p.proposal
}

// enclosed returns what is inside a bracket or a quote that opens at an index.
func enclosed(form []byte, at int) (inside span, ok bool) {
	const opening, closing = `"'([{<`, `"')]}>`
	if classes[form[at]] != mark {
		return inside, false
	}
	kind := strings.IndexByte(opening, form[at])
	if kind < 0 || opening[kind] == closing[kind] && at > 0 && classes[form[at-1]] != mark && form[at-1] != ' ' {
		return inside, false
	}
	size := bytes.IndexByte(form[at+1:], closing[kind])
	return span{at + 1, at + 1 + size}, size >= 0
}

// weightOfInside is that of what brackets or quotes enclose.
func (p *proposer) weightOfInside(form []byte, inside span) weight {
	words, w := 0, ofName
	for _, word := range p.words {
		if word.start >= inside.start && word.end <= inside.end {
			words++
			if tellsEvent(form[word.start:word.end]) || isValueOfEvent(form[:word.start]) {
				w = ofEventWord
			}
		}
	}
	if 2*words >= len(p.words) {
		return never
	}
	return w
}

func (p *proposer) rareWords(form []byte) []span {
	p.masked = p.masked[:0]
	for _, w := range p.words {
		if p.uses[maphash.Bytes(p.seed, form[w.start:w.end])] <= maxRareUses {
			p.masked = append(p.masked, w)
		}
	}
	return p.masked
}
