package combine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/sgrep/sgrep/internal/partial"
)

// An agreement is what the shards so far have said of their search.
type agreement struct {
	partial.Head // the first shard's, with the Assumed and Command facts, the zone and the selection of all

	first     partial.ID            // zero until there is one
	assumedBy map[string]partial.ID // the first shard that had each such fact

	otherRelease, otherChange error // the warnings for the first shard that has such
}

// add returns an error if a shard is of another search.
func (a *agreement) add(shard partial.ID, h *partial.Head) error {
	if a.first.Count == 0 {
		a.first = shard
		a.Head = partial.Head{Release: h.Release, Search: h.Search, Assumed: make(partial.Facts), Command: make(partial.Facts)}
		a.assumedBy = make(map[string]partial.ID)
	}
	if err := a.compare(h); err != nil {
		return err
	}
	for name, values := range h.Assumed {
		if !a.Assumed.Has(name) {
			a.Assumed[name] = values
			a.assumedBy[name] = shard
		}
	}
	for name, values := range h.Command {
		if !a.Command.Has(name) && len(a.Command) < partial.MaxFacts {
			a.Command[name] = values
		}
	}
	if h.Release != a.Release && a.otherRelease == nil {
		const text = "shard %v was searched by sgrep %s, and shard %v by %s; if a result was corrected between those, the totals mix both"
		a.otherRelease = fmt.Errorf(text, shard, h.Release, a.first, a.Release)
	}
	if h.Assumed.Has(partial.FactChanged) && !slices.Equal(h.Assumed[partial.FactChanged], a.Assumed[partial.FactChanged]) && a.otherChange == nil {
		const text = "timestamps without a year got theirs from when their file was changed, and the files of shards %v and %v differ in that; copy logs with their times"
		a.otherChange = fmt.Errorf(text, a.assumedBy[partial.FactChanged], shard)
	}
	if a.Zone == nil {
		a.Zone = h.Zone
	}
	a.Selected = a.Selected || h.Selected
	return nil
}

// warnings returns those about differences that may have changed the result, and most likely have not.
func (a *agreement) warnings() (list []error) {
	if a.otherRelease != nil {
		list = append(list, a.otherRelease)
	}
	if a.otherChange != nil && a.Assumed.Has(partial.FactDatedByChange) {
		list = append(list, a.otherChange)
	}
	return list
}

// compare names the report first, and the files last, as other facts may be why those differ.
func (a *agreement) compare(h *partial.Head) error {
	names := slices.Concat(slices.Collect(maps.Keys(a.Search)), slices.Collect(maps.Keys(h.Search)))
	slices.Sort(names)
	names = slices.DeleteFunc(names, func(name string) bool { return name == partial.FactFiles })
	for _, name := range slices.Concat([]string{partial.FactReport}, names, []string{partial.FactFiles}) {
		if !h.Search.Agree(a.Search, name) {
			return difference(name, h.Search, a.Search, a.first)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(h.Assumed)) {
		if name != partial.FactChanged && a.Assumed.Has(name) && !slices.Equal(h.Assumed[name], a.Assumed[name]) {
			return difference(name, h.Assumed, a.Assumed, a.assumedBy[name])
		}
	}
	return nil
}

func difference(name string, own, others partial.Facts, other partial.ID) error {
	return fmt.Errorf("it is of another search: it has %s, and shard %v has %s%s", own.Spell(name), other, others.Spell(name), advice(name))
}

func advice(fact string) string {
	switch fact {
	case partial.FactFiles:
		return "; all need the same names and sizes, so the files must not change meanwhile"
	case partial.FactLocale:
		return "; give all the same LC_ALL"
	case partial.FactLogZone:
		return "; give all the same --time-zone"
	case partial.FactLocalZone:
		return "; give all the same TZ"
	}
	return ""
}
