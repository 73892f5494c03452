package search

import (
	"fmt"
	"slices"

	"github.com/sgrep/sgrep/search/internal/syntax"
)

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

// GroupsNamed returns the numbers of the groups with a name. It is an error if there are none. Each
// pattern numbers its own groups, so it is one too if some pattern has another group at such a number.
func (p *Pattern) GroupsNamed(name string) (numbers []int, _ error) {
	for _, group := range p.named {
		if group.Name == name && !slices.Contains(numbers, group.Number) {
			numbers = append(numbers, group.Number)
		}
	}
	if len(numbers) == 0 {
		return nil, fmt.Errorf("the patterns have no group named %q", name)
	}
	for i, own := range p.groupsEach {
		for _, number := range numbers {
			if number <= own && !slices.Contains(p.named, syntax.NamedGroup{Name: name, Number: number, Pattern: i}) {
				return nil, fmt.Errorf("group %d is named %q in one pattern, and not in another; join them into one with |", number, name)
			}
		}
	}
	return numbers, nil
}
