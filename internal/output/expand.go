package output

import (
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// Expand gives the parts of a replacement in their order, for the match that [delivery.Line.AllMatches] has just
// yielded: each is a text of the template's, or a span of the line. If the groups cannot be found, as the search
// will tell, the match is left as it is.
func (t Template) Expand(line *delivery.Line, match search.Span, text func(string), span func(search.Span)) {
	groups := []search.Span{match}
	if t.usesGroups() {
		groups = line.WholeGroups(match)
	}
	if groups == nil {
		span(match)
		return
	}
	for i := range t {
		text(t[i].text)
		if n := t[i].group(groups); n >= 0 {
			span(groups[n])
		}
	}
}
