//go:build unix

package main

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

func printMachine(tools []tool, runs int) {
	var names []string
	for _, t := range tools[1:] {
		names = append(names, t.name)
	}
	fmt.Printf("%s, %d cores, %s, median of %d runs. Peers: %s.\n", runtime.Version(), runtime.NumCPU(), vector.Level(), runs, strings.Join(names, "; "))
}

// A speedTable prints rows as they are measured.
type speedTable struct {
	begun    bool
	ratios   []float64 // of the rows that are in the mean
	disputed bool      // whether on some row peers finished, and none had sgrep's result
}

func (s *speedTable) add(r row, timings []timing) {
	if !s.begun {
		s.begun = true
		fmt.Print("\n| row | search | sgrep: wall, CPU, peak | fastest peer | its wall, CPU, peak | ratio | target |\n|---|---|---|---|---|---|---|\n")
	}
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
	peer, cost, verdict := "none in time", "", " | "
	if fastest != nil {
		ratio := timings[0].wall.Seconds() / fastest.wall.Seconds()
		peer = fastest.tool.name
		cost = fastest.String()
		verdict = judge(ratio, r.target)
		if r.inMean {
			s.ratios = append(s.ratios, ratio)
		}
	}
	if len(differ) > 0 {
		peer += " (failed or gave another result: " + strings.Join(differ, ", ") + ")"
		s.disputed = s.disputed || fastest == nil
	}
	fmt.Printf("| %s | %v | %v | %s | %s | %s |\n", r.name, r, timings[0].sample, peer, cost, verdict)
}

// judge returns the cells for a ratio and its target.
func judge(ratio, target float64) string {
	digits := 2
	if ratio < 0.1 {
		digits = 3
	}
	switch {
	case target == 0:
		return fmt.Sprintf("%.*f | ", digits, ratio)
	case ratio > target:
		return fmt.Sprintf("%.*f | %.2f: **missed**", digits, ratio, target)
	}
	return fmt.Sprintf("%.*f | %.2f", digits, ratio, target)
}

func (s *speedTable) end() {
	sum := 0.0
	for _, ratio := range s.ratios {
		sum += math.Log(ratio)
	}
	if n := len(s.ratios); n > 0 {
		fmt.Printf("\nThe geometric mean of the %d rows on files and trees with all threads is %.2f.\n", n, math.Exp(sum/float64(n)))
	}
}

func (s sample) String() string {
	return fmt.Sprintf("%s, %s, %d MiB", millis(s.wall), millis(s.cpu), (s.peak+1<<19)>>20)
}

func millis(d time.Duration) string {
	if d < 30*time.Millisecond {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%d ms", d.Milliseconds())
}
