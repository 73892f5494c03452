package stage

import (
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/search"
)

// minMisses is the number of inputs in a row without a selected line, after which the next is expected to
// have none either. A wrong guess has the text before the first match scanned twice.
const minMisses = 4

// ruleOut returns the result for a file that ends within its first block and has no match, as most of
// a tree do. For those, to set up and clear the stages takes longer than the search itself.
func (r *reading) ruleOut(in *Input, head []byte) (_ Result, ok bool) {
	switch {
	case r.misses < minMisses || !errors.Is(r.input.Err, io.EOF) || int64(len(head)) >= r.spec.MaxLineSize:
		return Result{}, false
	case !r.spec.selectsOnlyMatches() || r.spec.Passthru || len(r.spec.finders(in)) > 0:
		return Result{}, false
	}
	block, isText := r.inspector.InspectText(head)
	matcher := r.worker.Filters.Main
	matcher.Reset(search.File)
	if !isText || mayMatch(matcher, head) {
		return Result{}, false
	}
	if terminator := r.run.terminator[:]; len(head) > 0 && head[len(head)-1] != terminator[0] {
		if mayMatch(matcher, terminator) {
			return Result{}, false
		}
		block.Lines++
	}
	return Result{Bytes: int64(len(head)), Lines: int64(block.Lines), NotUTF8: block.NotUTF8}, true
}

// mayMatch reports whether a line that ends in text matches, or has been given up on.
func mayMatch(matcher *search.Matcher, text []byte) bool {
	matched, err := filters.AnyLineMatches(matcher, text)
	return matched || err != nil
}
