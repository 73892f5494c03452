package search

// GroupNames returns the name of each group at the index of its number, as in the result of
// [Matcher.Groups]. The name is empty at index 0, and for a group that has none. Several groups may have
// the same name after (?J). If several patterns name the group of one number, the first counts.
func (p *Pattern) GroupNames() []string {
	names := make([]string, 1+p.groups)
	for _, group := range p.named {
		if names[group.Number] == "" {
			names[group.Number] = group.Name
		}
	}
	return names
}
