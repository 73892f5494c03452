package search

import "slices"

// Empty reports whether the pattern is only the empty string, anywhere in a line. Each line then matches, so a caller
// that has found the lines need not search them.
func (p *Pattern) Empty() bool {
	return p.opts.Extent == Anywhere && slices.Equal(p.sources, []string{""})
}
