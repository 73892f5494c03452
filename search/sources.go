package search

import "slices"

// Sources returns the patterns that were compiled. It returns nil if there were more than 20,000, as those are not kept.
func (p *Pattern) Sources() []string { return slices.Clone(p.sources) }
