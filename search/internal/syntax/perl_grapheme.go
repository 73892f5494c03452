package syntax

import "github.com/sgrep/sgrep/search/internal/charset"

// grapheme returns \X: what a reader takes for one character, by the rules for extended grapheme
// clusters in Unicode's annex 29.
func (p *perlParser) grapheme() *Node {
	of := func(set charset.Set) *Node { return class(set.Intersect(p.tree.Encoding.All())) }
	kind := func(values ...string) *Node { return of(charset.GraphemeBreak(values...)) }
	many := func(sub *Node) *Node { return p.repeat(p.pos, sub, 0, Unbounded) }
	pictographs, _ := charset.Property("Extended_Pictographic")
	controls := charset.GraphemeBreak("Control", "CR", "LF")

	vowels := parent(Alternate, parent(Concat, kind("V", "LV"), many(kind("V"))), kind("LVT"))
	core := parent(Alternate,
		parent(Concat, many(kind("L")), vowels, many(kind("T"))),
		parent(Concat, kind("L"), many(kind("L"))),
		parent(Concat, kind("T"), many(kind("T"))),
		parent(Concat, kind("Regional_Indicator"), kind("Regional_Indicator")),
		parent(Concat, of(pictographs), many(parent(Concat, many(kind("Extend")), kind("ZWJ"), of(pictographs)))),
		class(p.negate(controls)))
	cluster := parent(Concat, many(kind("Prepend")), core, many(kind("Extend", "ZWJ", "SpacingMark")))
	return parent(Atomic, parent(Alternate, &Node{Op: Literal, Text: "\r\n"}, of(controls), cluster))
}
