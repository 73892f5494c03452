//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A pairOutput is some flags that print, and what they print.
type pairOutput struct {
	flags []string
	print printer
	// reduce, if set, keeps of sgrep's output the part that print gives.
	reduce func(stdout string) string
	// mean, if set, is how the flags narrow the selection.
	mean meaning
}

// A printer gets all units. Those that are selected under -v have no matches.
type printer func(units []naiveUnit) string

var numberedLines = pairOutput{flags: []string{"-n"}, print: withContext(0, "")}

var pairOutputs = []pairOutput{
	{print: eachLine(plainLine)},
	{flags: []string{"-nb"}, print: eachLine(func(l naiveLine, _ []span) string { return fmt.Sprintf("%d:%d:%s\n", l.number, l.offset, l.text) })},
	{flags: []string{"-n", "-C2"}, print: withContext(2, "--\n")},
	{flags: []string{"-n", "-C1", "--show-function"}, print: withContext(1, "--\n")}, // no line of these logs starts a section
	{flags: []string{"-n", "--passthru"}, print: withContext(1<<30, "")},
	{flags: []string{"-c"}, print: sum(func(naiveUnit) int { return 1 })},
	{flags: []string{"--count-matches"}, print: sum(matchesOrOne)},
	{flags: []string{"-q"}, print: func([]naiveUnit) string { return "" }},
	{flags: []string{"-l"}, print: oneLineIfSelected, reduce: dropping(".+")},
	{flags: []string{"--column"}, print: eachLine(func(l naiveLine, spans []span) string { return vimgrepLines(l, spans[:min(len(spans), 1)]) })},
	{flags: []string{"-ob"}, print: eachMatch(func(l naiveLine, m span) string {
		return fmt.Sprintf("%d:%s\n", l.offset+m.start, l.text[m.start:m.end])
	})},
	{flags: []string{"--replace=<$0>", "--stats"}, print: eachLine(marking("<", ">"))},
	{flags: []string{"--color=always"}, print: eachLine(marking("\x1b[01;31m\x1b[K", "\x1b[m\x1b[K"))},
	{flags: []string{"--vimgrep"}, print: eachLine(vimgrepLines)},
	{flags: []string{"-n", "-M20"}, print: eachLine(func(l naiveLine, _ []span) string { return fmt.Sprintln(l.number) }), reduce: dropping(":.*")},
	{flags: []string{"--json"}, print: eachLine(describeLine), reduce: describeMessages},
	{flags: []string{"--fields=user,http.status,msg"}, print: fieldValues("user", "http.status", "msg")},
	{flags: []string{"--top=3"}, print: mostFrequent(3, eachMatch(func(l naiveLine, m span) string { return l.text[m.start:m.end] + "\n" }))},
	{flags: []string{"--top=5", "--fields=level,user"}, print: mostFrequent(5, fieldValues("level", "user"))},
	{flags: []string{"--histogram=10m"}, print: histogram(10 * time.Minute)},
	{flags: []string{"--histogram", "--group-by=level", "--calc=" + statusTerms}, print: inEachHour(byGroup(levelField, statusNumbers))},
	{flags: []string{"--group-by=msg", "--new-since=2026-03-01T04:00:00Z", "--json"}, print: newMessages(4), reduce: asTabs("msg", "count")},
	{flags: []string{"--fields=user,http.status,msg", "--json"}, print: fieldValues("user", "http.status", "msg"), reduce: asTabs("user", "http.status", "msg")},
	{flags: []string{"--templates", "-n"}, print: templatesByDigits, reduce: dropping(".*long line.*\n")},
	{flags: []string{"--largest=http.status", "--top=40", "-n"}, print: largestStatuses(40), mean: where(hasStatus)},
	{flags: []string{"--pretty", "-n"}, print: eachLine(prettyLine)},
	{flags: []string{"--list-fields"}, print: fieldCounts, reduce: dropping("\t(string|number)\t.*")},
	{flags: []string{"--merge"}, print: inOrderOfTime(eachLine(plainLine))},
}

// eachLine prints something for each line of the selected units.
func eachLine(format func(line naiveLine, spans []span) string) printer {
	return func(units []naiveUnit) string {
		var out strings.Builder
		for _, u := range selectedOf(units) {
			for _, line := range u.lines {
				out.WriteString(format(line, u.spansIn(line)))
			}
		}
		return out.String()
	}
}

func eachMatch(format func(line naiveLine, match span) string) printer {
	return eachLine(func(line naiveLine, spans []span) (out string) {
		for _, match := range spans {
			out += format(line, match)
		}
		return out
	})
}

func plainLine(line naiveLine, _ []span) string { return line.text + "\n" }

func marking(before, after string) func(naiveLine, []span) string {
	return func(line naiveLine, spans []span) string {
		text := line.text
		for _, match := range slices.Backward(spans) {
			text = text[:match.start] + before + text[match.start:match.end] + after + text[match.end:]
		}
		return text + "\n"
	}
}

func vimgrepLines(line naiveLine, spans []span) (out string) {
	if len(spans) == 0 {
		spans = []span{{}}
	}
	for _, match := range spans {
		out += fmt.Sprintf("%d:%d:%s\n", line.number, match.start+1, line.text)
	}
	return out
}

// fieldValues leaves out a later line of a unit that has none of the fields.
func fieldValues(paths ...string) printer {
	escape := strings.NewReplacer("\t", `\t`, "\n", `\n`, `\`, `\\`)
	return func(units []naiveUnit) string {
		var out strings.Builder
		for _, u := range selectedOf(units) {
			for i, line := range u.lines {
				var values []string
				for _, path := range paths {
					values = append(values, escape.Replace(line.fields[path]))
				}
				if i == 0 || strings.Join(values, "") != "" {
					out.WriteString(strings.Join(values, "\t") + "\n")
				}
			}
		}
		return out.String()
	}
}

// withContext numbers the lines, and shows so many units around each selected one.
func withContext(around int, separator string) printer {
	return func(units []naiveUnit) string {
		var out strings.Builder
		last := -1
		for i, u := range units {
			near := units[max(i-around, 0):min(i+around+1, len(units))]
			if around < len(units) && !slices.ContainsFunc(near, func(u naiveUnit) bool { return u.selected }) {
				continue
			}
			if last >= 0 && last < i-1 {
				out.WriteString(separator)
			}
			last = i
			mark := "-"
			if u.selected {
				mark = ":"
			}
			for _, line := range u.lines {
				fmt.Fprintf(&out, "%d%s%s\n", line.number, mark, line.text)
			}
		}
		return out.String()
	}
}

func sum(worth func(naiveUnit) int) printer {
	return func(units []naiveUnit) string {
		total := 0
		for _, u := range selectedOf(units) {
			total += worth(u)
		}
		return fmt.Sprintln(total)
	}
}

// matchesOrOne counts the matches that are not empty. A unit without any counts once.
func matchesOrOne(u naiveUnit) int {
	return max(len(slices.DeleteFunc(slices.Clone(u.matches), func(m span) bool { return m.start == m.end })), 1)
}

func oneLineIfSelected(units []naiveUnit) string {
	return strings.Repeat("\n", min(len(selectedOf(units)), 1))
}

// mostFrequent counts the lines that another printer gives.
func mostFrequent(n int, values printer) printer {
	return func(units []naiveUnit) (out string) {
		counts := map[string]int{}
		for line := range strings.Lines(values(units)) {
			counts[strings.TrimSuffix(line, "\n")]++
		}
		ranked := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
		for _, value := range ranked[:min(n, len(ranked))] {
			out += fmt.Sprintf("%d\t%s\n", counts[value], value)
		}
		return out
	}
}

func histogram(step time.Duration) printer {
	return func(units []naiveUnit) (out string) {
		counts := map[time.Time]int{}
		for _, u := range selectedOf(units) {
			counts[u.time.Truncate(step)]++
		}
		for _, start := range slices.SortedFunc(maps.Keys(counts), time.Time.Compare) {
			out += fmt.Sprintf("%s\t%d\n", start.Format(time.RFC3339), counts[start])
		}
		return out
	}
}

func inOrderOfTime(lines printer) printer {
	return func(units []naiveUnit) string {
		units = selectedOf(units)
		slices.SortStableFunc(units, func(a, b naiveUnit) int { return a.time.Compare(b.time) })
		return lines(units)
	}
}

func dropping(expr string) func(string) string {
	unwanted := regexp.MustCompile(expr)
	return func(stdout string) string { return unwanted.ReplaceAllString(stdout, "") }
}

func describeLine(line naiveLine, spans []span) string {
	return fmt.Sprintln(line.number, line.offset, spans, line.text)
}

// describeMessages describes each selected line in ripgrep's messages.
func describeMessages(stdout string) string {
	var units []naiveUnit
	for text := range strings.Lines(stdout) {
		var message struct {
			Type string
			Data struct {
				Lines      struct{ Text string }
				Number     int `json:"line_number"`
				Offset     int `json:"absolute_offset"`
				Submatches []struct{ Start, End int }
			}
		}
		if err := json.Unmarshal([]byte(text), &message); err != nil {
			return fmt.Sprintf("%v in %s", err, text)
		}
		data := message.Data
		u := naiveUnit{selected: message.Type == "match"}
		for _, match := range data.Submatches {
			u.matches = append(u.matches, span{data.Offset + match.Start, data.Offset + match.End})
		}
		for line := range strings.Lines(data.Lines.Text) {
			u.lines = append(u.lines, naiveLine{number: data.Number, offset: data.Offset, text: strings.TrimSuffix(line, "\n")})
			data.Number++
			data.Offset += len(line)
		}
		units = append(units, u)
	}
	return eachLine(describeLine)(units)
}
