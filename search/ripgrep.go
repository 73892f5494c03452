package search

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sgrep/sgrep/search/internal/syntax"
)

// allLowerCase reports whether [Options.SmartCase] ignores case. Rust's syntax also needs some character
// that is spelled out, and for PCRE2 any capital counts that does not follow a backslash.
func allLowerCase(tree *syntax.Tree, patterns []string) bool {
	switch tree.Language {
	case syntax.Rust, syntax.RustFixed:
		return tree.NamesAny && !tree.NamesUpper
	case syntax.PCRE2:
		return !slices.ContainsFunc(patterns, hasUnescapedCapital)
	default:
		return !tree.NamesUpper
	}
}

func hasUnescapedCapital(pattern string) bool {
	escaped := false
	return strings.ContainsFunc(pattern, func(r rune) bool {
		found := !escaped && unicode.IsUpper(r)
		escaped = !escaped && r == '\\'
		return found
	})
}

// needsWholeText reports whether a multiline tree is matched against the whole text, and not line by line.
// ripgrep does that for more patterns than need it, which shows in how it counts and groups their matches.
func needsWholeText(tree *syntax.Tree, opts Options) bool {
	switch {
	case tree.Root.SeesOtherLines(), opts.Syntax == PCRE2:
		return true
	case !opts.Syntax.ofRipgrep():
		return false
	}
	return opts.Extent == WholeLine || tree.Root.Has(func(n *syntax.Node) bool {
		isAnchor := n.Op == syntax.Assert && !n.Assertion.SeesWords()
		return isAnchor || opts.CRLF && matchesCR(n)
	})
}

func matchesCR(n *syntax.Node) bool {
	return n.Set.Has('\r') || n.Op == syntax.Literal && strings.Contains(n.Text, "\r")
}

// lineBreak returns the byte that parts whole lines beside the terminator, or zero: ripgrep's ^ and $ know a
// lone CR, and a newline among data that ends with NUL. It reports whether the string engines can heed that for a list.
func (o Options) lineBreak(list []string) (_ byte, suits bool) {
	var lineBreak byte
	switch {
	case !o.Syntax.ofRipgrep() || o.Extent != WholeLine || !o.CRLF && !o.NullData:
		return 0, true
	case o.CRLF && o.NullData:
		return 0, false
	case o.CRLF:
		lineBreak = '\r'
	default:
		lineBreak = '\n'
	}
	return lineBreak, !slices.ContainsFunc(list, func(s string) bool { return strings.IndexByte(s, lineBreak) >= 0 })
}
