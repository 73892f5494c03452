package syntax

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// maxCluster is the most letters among which overlapping ligatures are tried, as in "ffi". The ways to
// spell them grow exponentially.
const maxCluster = 4

// openEnds tells which ends of a node are those of the whole pattern. A ligature may reach past such an
// end, so that "staf" is found in "staﬀ".
type openEnds struct{ start, end bool }

// A ligatureRewriter makes letters and their ligatures match each other.
type ligatureRewriter struct {
	clusters map[string]*Node // so that words with equal clusters share the node
}

func (r ligatureRewriter) rewrite(n *Node, open openEnds) *Node {
	switch n.Op {
	case Literal:
		return newWord(n, open).node(r.clusters)
	case Concat:
		if len(n.Subs) > 0 && n.Subs[0].Op == Retreat { // a look-behind has a fixed number of characters
			return n
		}
		n.Subs = joinLiterals(n.Subs)
	case Alternate, Capture:
	default:
		open = openEnds{}
	}
	for i, sub := range n.Subs {
		subOpen := open
		if n.Op == Concat {
			subOpen = openEnds{start: open.start && i == 0, end: open.end && i == len(n.Subs)-1}
		}
		n.Subs[i] = r.rewrite(sub, subOpen)
	}
	return n
}

// joinLiterals makes one of each run of literals, which the parsers leave apart before an operator.
func joinLiterals(items []*Node) (joined []*Node) {
	for len(items) > 0 {
		item, count := items[0], 0
		var text []byte
		for ; count < len(items) && items[count].Op == Literal && items[count].Fold == item.Fold && utf8.ValidString(items[count].Text); count++ {
			text = append(text, items[count].Text...)
		}
		if count > 1 {
			item = &Node{Op: Literal, Text: string(text), Fold: item.Fold}
		}
		joined = append(joined, item)
		items = items[max(count, 1):]
	}
	return joined
}

// A word is a literal, with the ligatures that it may be written with.
type word struct {
	letters []rune
	fold    charset.Fold
	places  []place // in the order of their starts
}

// A place is where some ligatures can stand for the letters of a word.
type place struct {
	start, end int
	ligatures  []rune
}

func newWord(literal *Node, open openEnds) *word {
	w := &word{fold: literal.Fold}
	all := charset.Ligatures()
	for r := range charset.UTF8.Chars(literal.Text) {
		r = charset.Base(r)
		if i := slices.IndexFunc(all, func(l charset.Ligature) bool { return l.Char == r }); i >= 0 {
			w.letters = append(w.letters, []rune(all[i].Letters)...)
		} else {
			w.letters = append(w.letters, r)
		}
	}
	for start := range w.letters {
		for _, l := range all {
			w.addPlaces(l, start, open)
		}
	}
	return w
}

// addPlaces notes how a ligature can stand for the letters from start on.
func (w *word) addPlaces(l charset.Ligature, start int, open openEnds) {
	for letters := []rune(l.Letters); len(letters) > 0; letters = letters[1:] {
		end := min(start+len(letters), len(w.letters))
		if (open.end || end-start == len(letters)) && slices.EqualFunc(w.letters[start:end], letters[:end-start], w.fold.Equal) {
			w.addPlace(start, end, l.Char)
		}
		if start > 0 || !open.start {
			return
		}
	}
}

func (w *word) addPlace(start, end int, ligature rune) {
	for i := len(w.places) - 1; i >= 0 && w.places[i].start == start; i-- {
		if p := &w.places[i]; p.end == end {
			p.ligatures = append(p.ligatures, ligature)
			return
		}
	}
	w.places = append(w.places, place{start, end, []rune{ligature}})
}

// node returns what matches the word in any spelling.
func (w *word) node(clusters map[string]*Node) *Node {
	var items []*Node
	pos := 0
	for rest := w.places; len(rest) > 0; {
		start, end, count := rest[0].start, rest[0].end, 1
		for ; count < len(rest) && rest[count].start < end; count++ {
			if rest[count].end <= start+maxCluster {
				end = max(end, rest[count].end)
			}
		}
		key := w.clusterKey(start, end, rest[:count])
		if clusters[key] == nil {
			clusters[key] = w.spellings(start, end, rest[:count])
		}
		items = append(items, w.plain(pos, start), clusters[key])
		pos = end
		rest = rest[count:]
	}
	return join(Concat, append(items, w.plain(pos, len(w.letters))))
}

// clusterKey has all that [word.spellings] depends on.
func (w *word) clusterKey(start, end int, places []place) string {
	key := fmt.Append(nil, w.fold, w.letters[start:end])
	for _, p := range places {
		key = fmt.Append(key, p.start-start, p.end-start, p.ligatures)
	}
	return string(key)
}

// spellings returns what matches the letters between two positions, with or without the given ligatures.
func (w *word) spellings(start, end int, places []place) *Node {
	if start == end {
		return parent(Concat)
	}
	ways := []*Node{parent(Concat, w.plain(start, start+1), w.spellings(start+1, end, places))}
	for _, p := range places {
		if p.start == start && p.end <= end {
			ways = append(ways, parent(Concat, class(charset.Of(p.ligatures...)), w.spellings(p.end, end, places)))
		}
	}
	return join(Alternate, ways)
}

func (w *word) plain(start, end int) *Node {
	if start == end {
		return parent(Concat)
	}
	var text []byte
	for _, r := range w.letters[start:end] {
		text = charset.UTF8.Append(text, r)
	}
	return &Node{Op: Literal, Text: string(text), Fold: w.fold}
}
