//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// field returns the value in the first line of a unit that has one.
func (u naiveUnit) field(path string) string {
	for _, line := range u.lines {
		if value, ok := line.fields[path]; ok {
			return value
		}
	}
	return ""
}

func levelField(u naiveUnit) string { return u.field("level") }

// byGroup prints a row for each label, by falling count: the label, the count, and any further numbers.
func byGroup(label func(naiveUnit) string, numbers func(group []naiveUnit) string) printer {
	return func(units []naiveUnit) (out string) {
		groups := map[string][]naiveUnit{}
		for _, u := range selectedOf(units) {
			groups[label(u)] = append(groups[label(u)], u)
		}
		order := func(a, b string) int { return cmp.Or(len(groups[b])-len(groups[a]), cmp.Compare(a, b)) }
		for _, name := range slices.SortedFunc(maps.Keys(groups), order) {
			out += fmt.Sprintf("%s\t%d%s\n", name, len(groups[name]), numbers(groups[name]))
		}
		return out
	}
}

const statusTerms = "count,sum(http.status),count(http.status>=500),distinct(user),max(@time)"

// statusNumbers are those of statusTerms after the first.
func statusNumbers(group []naiveUnit) string {
	sum, failed, users, last := 0, 0, map[string]bool{}, time.Time{}
	for _, u := range group {
		status, _ := strconv.Atoi(u.field("http.status"))
		sum += status
		failed += status / 500
		users[u.field("user")] = true
		if u.time.After(last) {
			last = u.time
		}
	}
	delete(users, "")
	return fmt.Sprintf("\t%s\t%d\t%d\t%s", strings.TrimLeft(strconv.Itoa(sum), "0"), failed, len(users), last.Format(time.RFC3339))
}

// inEachHour prints the rows of another printer for each hour, after that.
func inEachHour(rows printer) printer {
	return func(units []naiveUnit) (out string) {
		hours := map[time.Time][]naiveUnit{}
		for _, u := range selectedOf(units) {
			hours[u.time.Truncate(time.Hour)] = append(hours[u.time.Truncate(time.Hour)], u)
		}
		for _, hour := range slices.SortedFunc(maps.Keys(hours), time.Time.Compare) {
			for row := range strings.Lines(rows(hours[hour])) {
				out += hour.Format(time.RFC3339) + "\t" + row
			}
		}
		return out
	}
}

// newMessages counts those that no unit before an hour has.
func newMessages(hour int) printer {
	since := time.Date(2026, 3, 1, hour, 0, 0, 0, time.UTC)
	message := func(u naiveUnit) string { return strings.ReplaceAll(u.field("msg"), "\t", `\t`) }
	return func(units []naiveUnit) string {
		units = selectedOf(units)
		old := map[string]bool{}
		for _, u := range units {
			old[message(u)] = old[message(u)] || u.time.Before(since)
		}
		units = slices.DeleteFunc(units, func(u naiveUnit) bool { return old[message(u)] })
		return byGroup(message, func([]naiveUnit) string { return "" })(units)
	}
}

// asTabs turns objects of JSON into the rows that a pipe would get.
func asTabs(names ...string) func(stdout string) string {
	escape := strings.NewReplacer("\t", `\t`, "\n", `\n`, `\`, `\\`)
	return func(stdout string) string {
		var out strings.Builder
		for line := range strings.Lines(stdout) {
			var object map[string]any
			if err := json.Unmarshal([]byte(line), &object); err != nil || len(object) != len(names) {
				return fmt.Sprintf("%v in %s", err, line)
			}
			var values []string
			for _, name := range names {
				values = append(values, escape.Replace(fmt.Sprint(cmp.Or(object[name], ""))))
			}
			out.WriteString(strings.Join(values, "\t") + "\n")
		}
		return out.String()
	}
}
