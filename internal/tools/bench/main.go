//go:build unix

// Bench times sgrep against GNU grep, ripgrep, ugrep and other peers,
// checks that their results agree, and prints a Markdown table.
//
// It builds sgrep from the working directory, downloads real data, and makes
// its other corpora from fixed seeds. See docs/performance.md for the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run() error {
	var (
		dir    = flag.String("dir", filepath.Join(os.TempDir(), "sgrep-bench"), "where the corpora are kept")
		size   = flag.Int64("mib", 1024, "the size of the generated corpora, in MiB")
		runs   = flag.Int("runs", 7, "timed runs of each tool on each row")
		filter = flag.String("rows", "", "run only the rows whose 'table: name' matches this regular expression")
		sgrep  = flag.String("sgrep", "", "a `program` to time, in place of a plain build")
		peers  []string
		given  = make(map[corpus]string)
	)
	flag.Func("peer", "a GNU grep, ripgrep, ugrep or other sgrep `program`, in place of those on the PATH; may be repeated", func(path string) error {
		_, err := exec.LookPath(path)
		peers = append(peers, path)
		return err
	})
	for _, c := range []corpus{logFile, jsonLog, sourceFile, sourceTree, wordList} {
		flag.Func(string(c), "a real "+string(c)+" to use in place of the generated one", func(path string) error {
			_, err := os.Stat(path)
			given[c] = path
			return err
		})
	}
	flag.Parse()
	wanted, err := regexp.Compile(*filter)
	if err != nil {
		return err
	}
	if *runs < 1 || *size < 1 {
		return errors.New("-runs and -mib must be at least 1")
	}

	absolute, err := filepath.Abs(*dir)
	if err != nil {
		return err
	}
	if peers == nil {
		peers = []string{"ugrep", "rg", "grep"}
	}
	store := &corpusStore{dir: absolute, size: *size << 20, given: given}
	if err := os.Setenv("SGREP_INDEX", filepath.Join(absolute, "no-index")); err != nil { // the user's must not count
		return err
	}
	tools, missing, err := findTools(absolute, *sgrep, peers)
	if err != nil {
		return err
	}
	var results report
	isWanted := func(r row) bool { return wanted.MatchString(string(r.table) + ": " + r.name) }
	printMachine(tools, *runs)
	if wanted.MatchString("floor") {
		if err := printFloors(store, *runs); err != nil {
			return fmt.Errorf("floor: %w", err)
		}
	}
	for _, r := range allRows() {
		if !isWanted(r) {
			continue
		}
		timings, err := measure(r, store, tools, *runs)
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		results.add(r, timings)
	}
	results.endTable()
	lacking, err := printContests(isWanted, store, tools, *runs)
	if err != nil {
		return err
	}
	if wanted.MatchString("index: size") {
		if err := printIndexSizes(store, tools[0]); err != nil {
			return fmt.Errorf("index: %w", err)
		}
	}
	if wanted.MatchString("worst cases") {
		if err := printWorstCases(store, tools[0], min(*runs, 3)); err != nil {
			return fmt.Errorf("worst cases: %w", err)
		}
	}
	if wanted.MatchString("delay") {
		if err := printDelays(tools[0].path, *dir); err != nil {
			return fmt.Errorf("delay: %w", err)
		}
	}
	if results.disputed {
		return errors.New("on some rows, no peer gave sgrep's result")
	}
	if missing = append(missing, lacking...); len(missing) > 0 {
		return fmt.Errorf("these peers are not installed: %s", strings.Join(slices.Compact(slices.Sorted(slices.Values(missing))), ", "))
	}
	return nil
}
