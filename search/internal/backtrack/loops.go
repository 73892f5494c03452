package backtrack

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/starts"
)

// maxLoopDepth is how many instructions into a loop's body [compiler.onlyRound] looks.
const maxLoopDepth = 6

// split compiles a choice. If it is the head of a loop, it gets a way to go round many times at once.
func (c *compiler) split(t task) inst {
	from := &c.source.Insts[t.pc]
	in := inst{op: opSplit, next: c.reach(from.Next, t.anyOrder), alt: c.reach(from.Alt, t.anyOrder)}

	// Where any match will do, x*text is x*?text, and the text can be searched for.
	if run := c.at(from.Next); t.anyOrder && run.Op == nfa.Run && c.skipUnused(run.Next) == in.alt {
		r := c.source.Runs[run.Arg]
		text, _ := c.text(in.alt)
		if cl := c.class(r.Set); text != nil && cl.nearlyAll && r.Min == 1 && r.Max < 0 {
			in.op = opSeek
			in.class = cl
			in.text = text
			if c.multiline {
				in.scan = new(skip.ForString(text))
			}
			return in
		}
	}

	if round := c.onlyRound(t.pc, t.pc, maxLoopDepth); round != (starts.First{}) {
		in.op = opLoop
		in.class = c.asciiClass(round)
	} else if round := c.onlyRound(t.pc, from.Alt, maxLoopDepth); round != (starts.First{}) && c.leadingBackref(from.Next) > 0 {
		in.op = opLoopToBackref
		in.class = c.asciiClass(round)
	}
	return in
}

func (c *compiler) asciiClass(f starts.First) *class {
	var set charset.Set
	for b := range rune(utf8.RuneSelf) {
		if f.Bytes.Has(byte(b)) {
			set = append(set, charset.Range{Lo: b, Hi: b})
		}
	}
	return &class{Table: charset.NewTable(charset.Union(set), c.source.Encoding)}
}

// onlyRound returns the ASCII bytes for which the code at pc can do nothing but consume that
// byte and go on at head. For .*?x that is all but x, and for ((?!ab).)*$ all but a.
func (c *compiler) onlyRound(head, pc int32, depth int) starts.First {
	switch in := c.at(pc); {
	case depth == 0:
	case in.Op == nfa.Char && c.skipUnused(in.Next) == head:
		return c.analysis.OfSet(in.Arg).OnlyASCII()
	case in.Op == nfa.NotLook:
		return c.onlyRound(head, in.Next, depth-1).Without(c.first(in.Arg))
	case in.Op == nfa.Split:
		preferred := c.onlyRound(head, in.Next, depth-1).Without(c.first(in.Alt))
		return preferred.Or(c.onlyRound(head, in.Alt, depth-1).Without(c.first(in.Next)))
	}
	return starts.First{}
}
