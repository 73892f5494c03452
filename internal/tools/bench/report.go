//go:build unix

package main

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

func printMachine(tools []tool, runs int) {
	var names []string
	for _, t := range tools[1:] {
		names = append(names, t.name)
	}
	fmt.Printf("%s, %d cores, %s, median of %d runs.\n", runtime.Version(), runtime.NumCPU(), vector.Level(), runs)
	fmt.Printf("Peers: %s.\n", strings.Join(slices.Compact(names), "; "))
}

// A report prints rows as they are measured, a table after another.
type report struct {
	table    table
	ratios   []float64 // of the present table
	disputed bool      // whether on some row peers finished, and none had sgrep's result
}

func (p *report) add(r row, timings []timing) {
	if r.table != p.table {
		p.endTable()
		p.table = r.table
		fmt.Printf("\n| %s | search | sgrep: wall, CPU, peak | fastest peer | its wall | ratio | target |\n|---|---|---|---|---|---|---|\n", r.table)
	}
	var fastest *timing
	for i := 1; i < len(timings); i++ {
		if t := &timings[i]; len(t.runs) > 0 && (fastest == nil || t.wall < fastest.wall) {
			fastest = t
		}
	}
	cells := "none in time | | | "
	switch {
	case fastest != nil:
		ratio := timings[0].wall.Seconds() / fastest.wall.Seconds()
		p.ratios = append(p.ratios, ratio)
		cells = fmt.Sprintf("%v | %s | %s", &fastest.tool, millis(fastest.wall), ratioCells(ratio, r.target))
	case slices.ContainsFunc(timings, func(t timing) bool { return t.verdict == differs }):
		p.disputed = true
		cells = "none gave this result | | | "
	}
	fmt.Printf("| %s | %v | %v | %s |\n", r.name, r, timings[0].sample, cells)
}

// ratioCells returns the cells for a ratio and its target.
func ratioCells(ratio, target float64) string {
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

func (p *report) endTable() {
	sum := 0.0
	for _, ratio := range p.ratios {
		sum += math.Log(ratio)
	}
	if n := len(p.ratios); n > 0 {
		fmt.Printf("\nThe geometric mean of these %d rows is %.2f.\n", n, math.Exp(sum/float64(n)))
	}
	p.ratios = nil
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
