//go:build unix

package main

import (
	"fmt"
	"runtime"
	"strings"
)

func printHeader(tools []tool, runs int) {
	var names []string
	for _, t := range tools[1:] {
		names = append(names, t.name)
	}
	fmt.Printf("%s, %d cores, median of %d runs. Peers: %s.\n\n", runtime.Version(), runtime.NumCPU(), runs, strings.Join(names, "; "))
	fmt.Println("| row | search | sgrep: wall, CPU, peak | fastest peer | its wall, CPU, peak | ratio |")
	fmt.Println("|---|---|---|---|---|---|")
}

// printRow reports false if peers finished, and none had sgrep's result.
func printRow(r row, timings []timing) (agreed bool) {
	var (
		fastest *timing
		differ  []string
	)
	for i := 1; i < len(timings); i++ {
		switch t := &timings[i]; {
		case t.verdict == differs:
			differ = append(differ, t.tool.name)
		case len(t.runs) > 0 && (fastest == nil || t.wall < fastest.wall):
			fastest = t
		}
	}
	search := strings.TrimPrefix(fmt.Sprintf("-%s '%s'", strings.ReplaceAll(r.flags, string(gitignore), " --gitignore"), strings.ReplaceAll(r.pattern, "|", `\|`)), "- ")
	peer, cost, ratio := "none in time", "", ""
	if fastest != nil {
		peer, cost, ratio = fastest.tool.name, fastest.String(), fmt.Sprintf("%.2f", timings[0].wall.Seconds()/fastest.wall.Seconds())
	}
	if len(differ) > 0 {
		peer += " (failed or gave another result: " + strings.Join(differ, ", ") + ")"
	}
	fmt.Printf("| %s | `%s` in %s | %v | %s | %s | %s |\n", r.name, search, r.corpus, timings[0].sample, peer, cost, ratio)
	return fastest != nil || len(differ) == 0
}

func (s sample) String() string {
	return fmt.Sprintf("%d ms, %d ms, %d MiB", s.wall.Milliseconds(), s.cpu.Milliseconds(), (s.peak+1<<19)>>20)
}
