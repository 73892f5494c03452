package cli

import (
	"fmt"
	"strconv"

	"github.com/sgrep/sgrep/internal/explain"
	"github.com/sgrep/sgrep/search"
)

// maxThreads keeps a slip of the finger from using up the memory.
const maxThreads = 1024

func algorithms() map[string]search.Algorithm {
	byName := map[string]search.Algorithm{"auto": search.Auto}
	for _, named := range explain.Algorithms() {
		byName[named.Name] = named.Algorithm
	}
	return byName
}

func engineFlags() []flag {
	return []flag{
		{
			short: 'j', long: "threads", own: true, arg: "NUM",
			help: "search on NUM threads; 0 (the default) is one for each usable core",
			apply: checked("threads", func(s *settings, value string) (err error) {
				s.config.Threads, err = strconv.Atoi(value)
				if err != nil || s.config.Threads < 0 || s.config.Threads > maxThreads {
					return fmt.Errorf("it must be a number from 0 to %d", maxThreads)
				}
				return nil
			}),
		},
		{
			long: "algorithm", own: true, arg: "NAME", choices: offer("auto bm brute kmp rk"),
			help: "find an exact string by auto (the default), kmp, bm, rk or brute",
			apply: func(s *settings, name string) (err error) {
				s.config.Matching.Algorithm, err = choose("algorithm", name, algorithms())
				return err
			},
		},
		{
			long: "explain", own: true,
			help:  "search nothing, and print the plan: engines, filters, cost and tables",
			apply: do(func(s *settings) { s.explain = true }),
		},
		{
			long: "trace", own: true,
			help:  "count the comparisons of four algorithms; with --algorithm, draw one",
			apply: do(func(s *settings) { s.trace = true }),
		},
		{
			long: "max-line-size", own: true, arg: "SIZE",
			help:  "keep at most SIZE (default 4G) of a line from a pipe, to print it",
			apply: setSize("max-line-size", func(s *settings) *int64 { return &s.config.Select.MaxLineSize }),
		},
	}
}

func informationFlags() []flag {
	return []flag{
		{long: "no-config", own: true, generation: 2, help: "do not read the file of defaults that " + configVariable + " names", apply: changeNothing},
		{long: "help", help: "print this help", apply: do(func(s *settings) { s.showHelp = true })},
		{
			short: 'V', long: "version",
			help:  "print the version and the vector level in use",
			apply: do(func(s *settings) { s.showVersion = true }),
		},
	}
}
