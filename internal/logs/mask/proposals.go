package mask

import (
	"bytes"
	"hash/maphash"
	"iter"
	"math"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A span is a part of a form or of a list.
type span struct{ start, end int32 }

func (s span) of(text []byte) []byte { return text[s.start:s.end] }

func (s span) covers(other span) bool { return s.start <= other.start && other.end <= s.end }

// A formWord is a word of a form.
type formWord struct {
	span
	hash uint64
}

// maxRareUses is how often a word may come up in all forms and still be rare.
const maxRareUses = 2

// A proposer tells what each of some forms might become.
type proposer struct {
	seed     maphash.Seed
	words    []formWord // of all forms
	uses     counter    // of each word
	rare     []span
	proposal []byte
}

func (p *proposer) forgetWords() {
	p.words = p.words[:0]
	p.uses.clear()
}

// addWords returns where it has put those of a form. It leaves out any that have no letter, and takes the
// segments of a path for words.
func (p *proposer) addWords(form []byte) span {
	first := len(p.words)
	for at := 0; at < len(form); {
		if classes[form[at]]&(blank|mark|slash) != 0 {
			at++
			continue
		}
		text, has := cutWord(form[at:])
		if has&slash != 0 {
			text, _, _ = bytes.Cut(text, []byte{'/'})
		}
		if ascii.Count(text, func(c byte) bool { return c < 0x80 && !ascii.IsLetter(c) }) < len(text) {
			hash := maphash.Bytes(p.seed, text)
			p.words = append(p.words, formWord{span{int32(at), int32(at + len(text))}, hash})
			p.uses.add(hash, 1)
		}
		at += len(text)
	}
	return span{int32(first), int32(len(p.words))}
}

// proposals yields the form itself, and then the form with one word masked, with the inside of some brackets
// or quotes, with all its rare words, and with a variable part before it. Each is valid until the next.
//
// It leaves out those that keep a word that no other form has, as no other could propose the same.
func (p *proposer) proposals(form []byte, place span) iter.Seq2[[]byte, weight] {
	return func(yield func([]byte, weight) bool) {
		words := p.words[place.start:place.end]
		unique, hasUnique := p.findRare(words)
		more := hasUnique || yield(form, weightOfItself(len(words)))
		for _, word := range words {
			if word.covers(unique) {
				more = more && yield(p.without(form, word.span), weightOfWord(form, word.span, len(words)))
			}
		}
		for at, c := range form {
			if classes[c] != mark {
				continue
			}
			if inside, ok := enclosed(form, at); ok && inside.covers(unique) {
				w := weightOfInside(form, inside, words)
				more = more && (w == never || yield(p.without(form, inside), w))
			}
		}
		if len(p.rare) > 1 && 2*len(p.rare) <= len(words) {
			more = more && yield(p.without(form, p.rare...), ofRareWords)
		}
		if more && !hasUnique && len(words) >= sentence && form[0] != variable {
			p.proposal = append(append(p.proposal[:0], variable, ' '), form...)
			yield(p.proposal, ofPlainWord)
		}
	}
}

// findRare lists the rare ones among the words of a form. It returns the span from the first that only this form has to
// the last. If there is none, any span covers that.
func (p *proposer) findRare(words []formWord) (unique span, found bool) {
	p.rare = p.rare[:0]
	unique = span{start: math.MaxInt32}
	for _, word := range words {
		uses := p.uses.sum(word.hash)
		if uses <= maxRareUses {
			p.rare = append(p.rare, word.span)
		}
		if uses == 1 {
			unique = span{min(unique.start, word.start), word.end}
		}
	}
	return unique, unique.end > 0
}

// without returns a form with some parts masked.
func (p *proposer) without(form []byte, parts ...span) []byte {
	p.proposal = p.proposal[:0]
	at := 0
	for _, part := range parts {
		p.proposal = appendVariable(append(p.proposal, form[at:part.start]...))
		at = int(part.end) + variableEnd(form[part.end:])
	}
	p.proposal = append(p.proposal, form[at:]...)
	return p.proposal
}

// enclosed returns what is inside a bracket or a quote that opens at an index. A quote that follows a word opens nothing.
func enclosed(form []byte, at int) (inside span, ok bool) {
	const opening, closing = `"'([{<`, `"')]}>`
	kind := strings.IndexByte(opening, form[at])
	if kind < 0 || opening[kind] == closing[kind] && at > 0 && classes[form[at-1]] != mark && form[at-1] != ' ' {
		return inside, false
	}
	size := bytes.IndexByte(form[at+1:], closing[kind])
	return span{int32(at + 1), int32(at + 1 + size)}, size >= 0
}
