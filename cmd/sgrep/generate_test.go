package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator makes one case for a comparison with another program.
type generator struct {
	*rand.Rand
	syntax  string
	utf8    bool
	letters []string // what patterns and inputs are made of
	groups  int      // opened so far in this pattern
	closed  []int
}

func (g *generator) one(n int) bool { return g.IntN(n) == 0 }

func (g *generator) pick(from ...string) string { return from[g.IntN(len(from))] }

func generateCase(rng *rand.Rand) *grepCase {
	g := &generator{Rand: rng, letters: []string{"a", "a", "b", "b", "c", "A", "B", " ", " ", "1", "_", "-"}}
	g.syntax = g.pick("-G", "-G", "-E", "-E", "-F", "-P")
	g.utf8 = !g.one(3)
	c := &grepCase{locale: "C", syntax: g.syntax, colours: g.pick("", "", "sl=4:cx=2:mc=33:rv:ne:fn=", "mt=:sl=1")}
	if g.utf8 {
		c.locale = "C.UTF-8"
	}
	if g.one(2) {
		g.letters = append(g.letters, "é", "É", "ж", "Ж", "世", "—", "😀", "s", "ſ", "ß")
	}
	c.flags = g.flags()

	patterns := 1
	if g.syntax != "-P" && g.one(4) {
		patterns += g.IntN(4)
	}
	for range patterns {
		g.groups = 0
		g.closed = nil
		c.patterns = append(c.patterns, g.pattern())
	}

	for i := range 1 + g.IntN(2) {
		c.inputs = append(c.inputs, g.input(c.flags))
		if i > 0 || !g.one(3) {
			c.operands = append(c.operands, fmt.Sprint("in", i))
		}
	}
	if g.one(30) {
		c.operands = append(c.operands, g.pick("missing", "-", "."))
	}
	return c
}

func (g *generator) flags() (flags []string) {
	for range g.IntN(5) {
		flags = append(flags, g.pick(
			"-i", "-i", "-w", "-w", "-x", "-v", "-v", "-o", "-o", "-o", "--color=always", "--color=always", "-n", "-b", "-c",
			"-l", "-L", "-q", "-s", "-H", "-h", "-a", "-a", "-I", "-z", "-Z", "-T", "-m1", "-m2", "-m0", "-m-1",
			"-A1", "-B2", "-C1", "-2", "-A0", "--no-group-separator", "--group-separator=::", "--label=in", "--no-ignore-case",
		))
	}
	return flags
}

func (g *generator) input(flags []string) string {
	pieces := append([]string{"\n", "\n", "\n", "\n", "ab", "aa"}, g.letters...)
	if g.one(3) {
		pieces = append(pieces, strings.Split("*+?{}()[]^$|\\.,\t\r:", "")...)
	}
	if g.one(6) || slices.Contains(flags, "-z") {
		pieces = append(pieces, "\x00")
	}
	if g.one(5) {
		pieces = append(pieces, "\xff", "\xc3", "\xa9")
	}
	var text strings.Builder
	for range g.IntN(60) {
		text.WriteString(g.pick(pieces...))
	}
	return text.String()
}

func (g *generator) pattern() string {
	switch {
	case g.syntax == "-F":
		var text strings.Builder
		for range g.IntN(4) {
			text.WriteString(g.pick(g.pick(g.letters...), g.pick(g.letters...), g.pick("a", "b", ".", "*", "[", `\`, "\n", "\xff")))
		}
		return text.String()
	case g.one(8):
		return g.scrambled()
	}
	return g.alternation(2)
}

// scrambled returns operators in any order, which is mostly in a corner of the syntax or outside it.
func (g *generator) scrambled() string {
	var text strings.Builder
	for range 1 + g.IntN(5) {
		text.WriteString(g.pick("a", "b", "1", ",", "*", "^", "$", ".", "[", "]", "-", ":", `\`, "{", "}", "(", ")", "|", "+", "?",
			`\(`, `\)`, `\{`, `\}`, `\|`, `\+`, `\?`, `\1`, "{1}", `\{1\}`, "[:alpha:]", "\xff"))
	}
	return text.String()
}

// op spells operators, given in extended syntax, for the case's syntax.
func (g *generator) op(operators string) string {
	if g.syntax != "-G" {
		return operators
	}
	return strings.NewReplacer("(", `\(`, ")", `\)`, "{", `\{`, "}", `\}`, "|", `\|`, "+", `\+`, "?", `\?`).Replace(operators)
}

func (g *generator) alternation(depth int) string {
	text := g.branch(depth)
	for g.one(5) {
		text += g.op("|") + g.branch(depth)
	}
	return text
}

func (g *generator) branch(depth int) (text string) {
	if g.one(30) {
		return ""
	}
	if g.one(8) {
		text = "^"
	}
	for range 1 + g.IntN(3) {
		if g.one(10) {
			text += g.assertion(depth)
		}
		text += g.atom(depth)
		if g.one(3) {
			text += g.repeat()
		}
	}
	if g.one(8) {
		text += g.pick("$", "$", g.assertion(depth))
	}
	return text
}

func (g *generator) assertion(depth int) string {
	switch {
	case g.syntax != "-P":
		return g.pick(`\<`, `\>`, `\b`, `\B`)
	case depth > 0 && g.one(3):
		return g.pick("(?=", "(?!") + g.alternation(depth-1) + ")"
	case g.one(3):
		return g.pick("(?<=", "(?<!") + g.atom(0) + g.pick("", "a", "|bb") + ")"
	case depth == 2 && g.one(4):
		return `.\K`
	}
	return g.pick(`\b`, `\B`, `\b`, `\z`, "(?i)", "(?-i)", "(?s)")
}

func (g *generator) repeat() string {
	text := g.op(g.pick("*", "*", "+", "?", "{2}", "{1,}", "{0,2}", "{2,3}", "{,2}", "{0}"))
	if g.syntax == "-P" {
		return text + g.pick("", "", "?", "+")
	}
	return text
}

func (g *generator) atom(depth int) string {
	switch n := g.IntN(16); {
	case n < 2 && depth > 0 && g.syntax == "-P" && g.one(2):
		return g.pick("(?:", "(?>", "(?i:") + g.alternation(depth-1) + ")"
	case n < 2 && depth > 0:
		g.groups++
		group := g.groups
		text := g.op("(") + g.alternation(depth-1) + g.op(")")
		g.closed = append(g.closed, group)
		return text
	case n < 6 && len(g.closed) > 0:
		return fmt.Sprintf(`\%d`, min(g.closed[g.IntN(len(g.closed))], 9))
	case n == 6:
		return "."
	case n == 7, n == 8:
		return g.bracket()
	case n == 9 && g.syntax == "-P":
		return g.pick(`\d`, `\D`, `\w`, `\W`, `\s`, `\S`, `\h`, `\x61`, `\x{e9}`, `\p{Lu}`, `\PL`, `\p{Cyrillic}`, `\Q*a\E`, `\t`, `\141`, `\N`)
	case n == 9:
		return g.pick(`\w`, `\W`, `\s`, `\S`, `\.`, `\*`, `\[`, `\\`, `\^`, `\$`)
	}
	return g.pick(g.letters...)
}

func (g *generator) bracket() string {
	text := "[" + g.pick("", "", "^") + g.pick("", "", "", "", "]", "-")
	for range 1 + g.IntN(3) {
		switch n := g.IntN(8); {
		case n == 0:
			text += "[:" + g.pick("alpha", "digit", "alnum", "upper", "lower", "space", "blank", "punct", "print", "graph", "cntrl", "xdigit") + ":]"
		case n == 1:
			text += g.pick("a-c", "A-Z", "0-9", "b-z", " -/")
		case n == 2 && g.syntax == "-P":
			text += g.pick(`\d`, `\W`, `\]`, `\\`, "[:^alpha:]")
		case n == 2:
			text += g.pick(`\`, "[=a=]", "[.b.]", "[.-.]", "*", ".", "$")
		default:
			text += strings.Trim(g.pick(g.letters...), "-") + g.pick("", "c")
		}
	}
	return text + g.pick("", "", "", "-") + "]"
}
