//go:build unix

package main

import "fmt"

// printWorstCases times sgrep alone on its worst cases, at two sizes. Time should grow
// by ten or less, and memory not at all.
func printWorstCases(store *corpusStore, sgrep tool, runs int) error {
	fmt.Print("\n| case | search | MiB | wall, CPU, peak | at ten times the size | time grows by |\n|---|---|---|---|---|---|\n")
	for _, c := range []struct {
		row
		share int64 // of the usual size
	}{
		{row{name: "bytes", corpus: logFile, flags: "n", pattern: "denied"}, 16},
		{row{name: "files", corpus: sourceTree, flags: "rn", pattern: "deadlock"}, 16},
		{row{name: "Boyer-Moore's worst", corpus: runOfA, flags: "c", pattern: "baaaaa"}, 16},
		{row{name: "brute force's worst", corpus: runOfA, flags: "c", pattern: "aaaaaaaaaaaaaaaaaaaaaaab"}, 16},
		{row{name: "two letters", corpus: coinTosses, flags: "c", pattern: "abbabaabbaababbabaababbaabbabaab"}, 16},
		{row{name: "all the rare bytes", corpus: nearMisses, flags: "c", pattern: missed}, 16},
		{row{name: "all the rare bytes", corpus: nearMisses, flags: "ic", pattern: missed}, 16},
		{row{name: "the required string everywhere", corpus: nearMisses, flags: "Ec", pattern: "Jukebox [0-9]+"}, 16},
		{row{name: "more states than the cache holds", corpus: coinTosses, flags: "Ec", pattern: "a[ab]{20}$"}, 128},
		{row{name: "one long line", corpus: longLine, flags: "Eo", pattern: "[a-z]+ed"}, 16},
		{row{name: "colour", corpus: logFile, flags: "n" + string(colour), pattern: "e"}, 16},
		{row{name: "one match of all lines, from a pipe", corpus: logFile, flags: "nP" + string(multiline), pattern: "(?s)INFO.*INFO", plumbing: piped}, 16},
		{row{name: "fields", corpus: jsonLog, own: []string{"--where=http.ms>9", "--fields=user,msg", ""}}, 16},
		{row{name: "values that all differ", corpus: jsonLog, own: []string{"--top", "--fields=trace", ""}}, 16},
		{row{name: "steps", corpus: logFile, own: []string{"--histogram=1s", ""}}, 16},
		{row{name: "order of time", corpus: logFile, own: []string{"--merge", ""}}, 16},
		{row{name: "the last lines", corpus: logFile, own: []string{"--last=10", "denied"}}, 16},
	} {
		var samples []sample
		size := max(store.size/c.share, 1<<20)
		for _, times := range []int64{1, 10} {
			timings, err := measure(c.row, &corpusStore{dir: store.dir, size: size * times}, []tool{sgrep}, runs)
			if err != nil {
				return err
			}
			samples = append(samples, timings[0].sample)
		}
		fmt.Printf("| %s | %v | %d | %v | %v | %.1f |\n", c.name, c.row, size>>20, samples[0], samples[1], samples[1].wall.Seconds()/samples[0].wall.Seconds())
	}
	return nil
}
