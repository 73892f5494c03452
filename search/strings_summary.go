package search

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A listSummary keeps enough of a list of strings to describe it.
type listSummary struct {
	first []string
	count int
	fold  bool
}

func summarise(list []string, fold bool) listSummary {
	const shown = 8
	return listSummary{first: slices.Clone(list[:min(len(list), shown)]), count: len(list), fold: fold}
}

func (s listSummary) quoted() []string {
	quoted := make([]string, len(s.first))
	for i, text := range s.first {
		quoted[i] = strconv.Quote(text)
	}
	return quoted
}

func (s listSummary) String() string {
	list := strings.Join(s.quoted(), ", ")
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
