//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A contest is a search whose rival is one command line, and not whichever grep is fastest.
type contest struct {
	row
	rival string   // for sh, with the input in $1, and the program that is timed in $SGREP
	needs []string // the programs in that
}

// printContests times those that are wanted. One whose rival is not installed says so.
func printContests(wanted func(row) bool, store *corpusStore, tools []tool, runs int) (missing []string, _ error) {
	var present table
	for _, c := range allContests() {
		if !wanted(c.row) {
			continue
		}
		if c.table != present {
			present = c.table
			fmt.Printf("\n| %s | search | sgrep: wall, CPU, peak | beside | its wall | ratio | target |\n|---|---|---|---|---|---|---|\n", present)
		}
		lacking := slices.DeleteFunc(slices.Clone(c.needs), func(program string) bool { return findPeer(program, tools) != "" })
		cells := fmt.Sprintf("| %s | not installed: %s | | ", code(c.rival), strings.Join(lacking, ", "))
		missing = append(missing, lacking...)
		if len(lacking) == 0 {
			timings, err := c.measure(store, tools, runs)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
			ours, theirs := timings[0], timings[1]
			cells = fmt.Sprintf("%v | %s | %s | %s", ours.sample, code(c.rival), millis(theirs.wall), ratioCells(ours.wall.Seconds()/theirs.wall.Seconds(), c.target))
		}
		fmt.Printf("| %s | %v | %s |\n", c.name, c.row, cells)
	}
	return missing, nil
}

func (c *contest) measure(store *corpusStore, tools []tool, runs int) ([]timing, error) {
	ours := tools[0]
	if c.table == indexed {
		var err error
		ours, err = withIndex(ours, &c.row, store)
		if err != nil {
			return nil, err
		}
	}
	rival := tool{name: "sh", path: "sh", family: shell, locale: "C", options: []string{"-c", c.script(tools), "sh"}}
	rival.env = []string{"SGREP=" + ours.path, "CSEARCHINDEX=" + filepath.Join(store.dir, "csearchindex")}
	if c.table == buckets {
		bucket, err := serveBucket(findPeer("minio", tools), c.corpus, store)
		if err != nil {
			return nil, err
		}
		defer bucket.close()
		store = bucket.lead(c.corpus, &ours, &rival)
	}
	c.onlyRipgrep = true // so that a slow rival is waited for
	timings, err := measure(c.row, store, []tool{ours, rival}, runs)
	if err == nil && timings[1].verdict != agrees {
		err = fmt.Errorf("%s failed, or did not print what sgrep does", c.rival)
	}
	return timings, err
}

// script returns the rival, with the directories of its programs first on the PATH.
func (c *contest) script(tools []tool) (script string) {
	for _, program := range slices.Backward(c.needs) {
		script += fmt.Sprintf(`PATH='%s':$PATH; `, filepath.Dir(findPeer(program, tools)))
	}
	return script + strings.ReplaceAll(c.rival, "duckdb ", duckDBOffline+" ")
}

// duckDBOffline reads no settings of the user's, and downloads no extension.
const duckDBOffline = `duckdb -init /dev/null -noheader -list -cmd 'SET autoinstall_known_extensions=false; SET autoload_known_extensions=false'`

// findPeer returns the path of a program, or nothing. One that was given as a peer comes before the PATH.
func findPeer(program string, tools []tool) string {
	if i := slices.IndexFunc(tools, func(t tool) bool { return filepath.Base(t.path) == program }); i >= 0 {
		program = tools[i].path
	}
	path, _ := exec.LookPath(program) // the error is that there is none
	return path
}

// code returns a command for a Markdown table.
func code(command string) string { return "`" + strings.ReplaceAll(command, "|", `\|`) + "`" }
