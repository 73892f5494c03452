package search

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A sample is as much of a list of strings as a description of it needs.
type sample struct {
	first []string
	count int
	fold  bool
}

func sampleOf(list []string, fold bool) sample {
	const shown = 8
	return sample{slices.Clone(list[:min(len(list), shown)]), len(list), fold}
}

func (s sample) String() string {
	quoted := make([]string, len(s.first))
	for i, text := range s.first {
		quoted[i] = strconv.Quote(text)
	}
	list := strings.Join(quoted, ", ")
	if more := s.count - len(s.first); more > 0 {
		list += fmt.Sprintf(" and %d more", more)
	}
	anyCase := ""
	if s.fold {
		anyCase = " in any case"
	}
	switch s.count {
	case 0:
		return "no string that a line can hold, so nothing matches"
	case 1:
		return fmt.Sprintf("one string%s, %s", anyCase, list)
	}
	return fmt.Sprintf("%d strings%s, %s", s.count, anyCase, list)
}
