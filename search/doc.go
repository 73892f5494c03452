// Package search finds patterns in bytes. It does no I/O.
//
// For one string there are four classic algorithms behind the [Finder]
// interface: [BruteForce], [KMP], [BoyerMoore] and [RabinKarp].
//
// [Compile] reads patterns in any of the syntaxes of grep and ripgrep, and picks
// the engine that suits them:
//
//	one string                    Boyer-Moore in files, KMP on streams
//	several strings, or any case  Aho-Corasick
//	a regular expression          a filter for required strings, then a lazy DFA
//	back-references, look-around  the same, then a backtracker on what passes
//
// A [Matcher] then tells which lines of a text match, and where. The text may
// come in pieces of any size: a matcher never asks for a byte again, so it can
// stop anywhere and go on with the next read. [Pattern.Explain] tells which
// engines it uses, and why.
//
// Strings with typos go to a bit-parallel automaton: see [Options.Fuzzy]. Matches that
// span lines are found by a [TextMatcher].
//
// [LongestRepeat] and [Overlaps] put the rolling hash and the borders to other
// uses. Package trace shows the four algorithms step by step.
package search
