//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A question is a search whose rival is a pipeline of other programs.
type question struct {
	corpus   corpus
	args     []string
	pipeline string // for sh, with the input in $1. sgrep's output must be the same.
	target   float64
}

func questions() []question {
	const rank = ` | sort | uniq -c | sort -s -k1,1nr | head | sed -E 's/^ *([0-9]+) /\1\t/'`
	return []question{
		{jsonLog, []string{"--where=level=error", "--where=http.status>=500", ""}, `rg -F error "$1" | jq -c 'select(.level == "error" and .http.status >= 500)'`, 0.6},
		{jsonLog, []string{"--where=http.status>=500", ""}, `jq -c 'select(.http.status >= 500)' "$1"`, 0.05},
		{logFile, []string{"--top", "-E", `for \w+ from`}, `rg -o 'for \w+ from' "$1"` + rank, 0.3},
		{logFile, []string{"--top", "-E", `[0-9]+ms`}, `rg -o '[0-9]+ms' "$1"` + rank, 0.3},
		{logFile, []string{"--top", "-E", `\[[a-z]+-[0-9]+\]`}, `rg -o '\[[a-z]+-[0-9]+\]' "$1"` + rank, 0.3},
	}
}

// printQuestions times the questions to logs beside their pipelines.
func printQuestions(store *corpusStore, tools []tool, runs int) error {
	rg := slices.IndexFunc(tools, func(t tool) bool { return t.family == ripgrep })
	if _, err := exec.LookPath("jq"); err != nil || rg < 0 {
		fmt.Println("\nThe questions need jq and ripgrep.")
		return nil //nolint:nilerr // a missing peer is left out, as in the other tables
	}
	fmt.Print("\n| sgrep | beside | sgrep's time | theirs | ratio | target |\n|---|---|---|---|---|---|\n")
	for _, q := range questions() {
		script := fmt.Sprintf(`PATH='%s':$PATH; %s`, filepath.Dir(tools[rg].path), q.pipeline)
		rival := tool{name: "sh", path: "sh", family: shell, options: []string{"-c", script, "sh"}, locale: "C"}
		r := row{corpus: q.corpus, own: q.args, onlyRipgrep: true}
		timings, err := measure(r, store, []tool{tools[0], rival}, runs)
		if err != nil {
			return err
		}
		if timings[1].verdict != agrees {
			return fmt.Errorf("%s did not print what sgrep does", q.pipeline)
		}
		ours, theirs := timings[0].wall, timings[1].wall
		fmt.Printf("| %v | `%s` | %d ms | %d ms | %.3f | %.2f |\n", r, strings.ReplaceAll(q.pipeline, "|", `\|`),
			ours.Milliseconds(), theirs.Milliseconds(), ours.Seconds()/theirs.Seconds(), q.target)
	}
	return nil
}
