//go:build unix

package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// prettyLine knows the fields of entriesLog, and their order.
func prettyLine(line naiveLine, _ []span) string {
	f := line.fields
	at, err := time.Parse(time.RFC3339, f["time"])
	if err != nil {
		return fmt.Sprintf("%d:%s\n", line.number, line.text)
	}
	cause := ""
	if f["cause.level"] != "" {
		cause = "cause.level=error "
	}
	return fmt.Sprintf("%d:%s.000 %-5s %s  %shttp.status=%s user=%s begun=%s\n",
		line.number, at.Format(time.DateTime), strings.ToUpper(line.level), f["msg"], cause, f["http.status"], f["user"], f["begun"])
}

// fieldCounts prints the paths of the values that are no objects, and how many selected lines have each.
func fieldCounts(units []naiveUnit) (out string) {
	counts := map[string]int{}
	for _, u := range selectedOf(units) {
		for _, line := range u.lines {
			for path := range line.fields {
				counts[path]++
			}
		}
	}
	for _, path := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }) {
		out += fmt.Sprintf("%s\t%d\n", path, counts[path])
	}
	return out
}
