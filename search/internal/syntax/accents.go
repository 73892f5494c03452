package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// composeLetters returns a pattern in which each letter with its marks is one character, so that
// brackets and repeats take it as a whole.
func composeLetters(pattern string) string {
	var out strings.Builder
	for pattern != "" {
		size := norm.NFC.NextBoundaryInString(pattern, true)
		letter := pattern[:size]
		pattern = pattern[size:]
		if composed := norm.NFC.String(letter); utf8.RuneCountInString(composed) < utf8.RuneCountInString(letter) {
			letter = composed
		}
		for r := range charset.UTF8.Chars(letter) {
			if !charset.Accents().Has(r) {
				out.Write(charset.UTF8.Append(nil, r))
			}
		}
	}
	return out.String()
}

// WordChars returns the characters that assertions take for part of a word.
func (t *Tree) WordChars() charset.Set {
	if t.IgnoresAccents {
		return charset.Union(t.Words.Word().WithAnyAccent(), charset.Accents())
	}
	return t.Words.Word()
}

// AllowAccents makes each character of the tree match with any accents, composed or combining, and
// letters match their ligatures.
func (t *Tree) AllowAccents() {
	ligatures := ligatureRewriter{clusters: make(map[string]*Node)}
	t.Root = ligatures.rewrite(t.Root, openEnds{start: len(t.recursive) == 0, end: len(t.recursive) == 0})
	r := accentRewriter{marks: parent(Repeat, class(charset.Accents())), letters: make(map[spelling]*Node)}
	r.marks.Max = Unbounded
	// Some patterns must be kept from the place between a letter and its accent.
	guarded := t.Root.NeedsBacktracking() || t.Root.Has(holdsInsideWord)
	if guarded {
		r.marks = parent(Atomic, r.marks)
	}
	t.rewrite(r.rewrite)
	if !t.Ordered && t.Groups == 0 {
		shareBeginnings(t.Root)
	}
	if guarded {
		t.Root = parent(Concat, parent(Alternate, parent(NotLook, class(charset.Accents())), assert(LineStart)), t.Root)
	}
	t.Size *= 8
}

// holdsInsideWord reports whether n is an assertion such as \B.
func holdsInsideWord(n *Node) bool { return n.Op == Assert && n.Assertion.Holds(Word, Word) }

type accentRewriter struct {
	marks   *Node // any number of combining accents
	letters map[spelling]*Node
}

type spelling struct {
	char rune
	fold charset.Fold
}

func (r *accentRewriter) rewrite(leaf *Node) *Node {
	switch {
	case leaf.Op == Class:
		return parent(Concat, class(leaf.Set.WithAnyAccent()), r.marks)
	case leaf.Op == Assert && leaf.Assertion == LineStart:
		return parent(Concat, leaf, r.marks)
	case leaf.Op != Literal:
		return leaf
	}
	var items []*Node
	for char := range charset.UTF8.Chars(leaf.Text) {
		key := spelling{charset.Base(char), leaf.Fold}
		if charset.Accents().Has(char) {
			continue
		}
		if r.letters[key] == nil {
			r.letters[key] = key.anyForm()
		}
		items = append(items, r.letters[key], r.marks)
	}
	return parent(Concat, items...)
}

// anyForm returns what matches a character however it is composed. That includes the marks that
// are not ignored, such as those of kana, and the parts of a Hangul syllable.
func (s spelling) anyForm() *Node {
	if charset.IsStray(s.char) {
		return &Node{Op: Literal, Text: string(charset.UTF8.Append(nil, s.char))}
	}
	forms := []*Node{class(s.fold.Set(s.char).WithAnyAccent())}
	typed := string(s.char)
	for _, form := range slices.Compact([]string{norm.NFC.String(typed), norm.NFD.String(typed)}) {
		if form != typed {
			forms = append(forms, &Node{Op: Literal, Text: form, Fold: s.fold})
		}
	}
	return join(Alternate, forms)
}
