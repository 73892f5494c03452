//go:build unix

package main

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

// A commit names a release by the full hash of its commit.
type commit string

const (
	release1 commit = "57dc6506933bce0487c6623367be384d0693ccd5"
	release2 commit = "0e18d22d0e3d7026d071b788573669c69fb47ffa"
)

func (c commit) String() string { return string(c[:7]) }

// A release is a version that programs and scripts were written against.
type release struct {
	commit    commit
	packages  []string // those that it exports
	longFlags int      // how many its help lists

	generate func(*rand.Rand) releaseCase
	cases    int // how many to generate
	listed   []releaseCase
	// conflicting are tried in all pairs. A pair that a release refuses may get a meaning
	// later, so only the latest release has them.
	conflicting []releaseCase
}

var releases = []release{
	{
		commit:    release1,
		packages:  []string{"search", "search/trace", "stream", "walk"},
		longFlags: 93,
		generate:  generateSearchCase,
		cases:     400,
		listed:    listedSearches(),
	},
	{
		commit:      release2,
		packages:    []string{".", "search", "search/trace", "stream", "walk"},
		longFlags:   157,
		generate:    generateLogCase,
		cases:       700,
		listed:      slices.Concat(listedSearches(), listedLogSearches(), listedNegations(), listedDefaults()),
		conflicting: conflictingFlags(),
	},
}

var releaseCases = flag.Int("release-cases", 0, "how many command lines to compare with each release, if not its usual number")

// TestAgainstRelease checks that what worked with each release still works.
func TestAgainstRelease(t *testing.T) {
	inputs := writeReleaseInputs(t)
	now := cachedRuns(t, "sgrep")
	for _, r := range releases {
		t.Run(r.commit.String(), func(t *testing.T) {
			built := buildRelease(t, r.commit)
			with := comparison{program: built.program, inputs: inputs, corrections: correctionsOf(r.commit)}
			t.Run("generated", func(t *testing.T) { with.checkGenerated(t, r) })
			t.Run("listed", func(t *testing.T) { with.checkListed(t, r.listed) })
			if r.conflicting != nil {
				t.Run("conflicts", func(t *testing.T) { with.checkConflicts(t, r.conflicting) })
			}
			t.Run("corrections", with.checkCorrections)
			t.Run("abbreviations", func(t *testing.T) { compareAbbreviations(t, built.program, r.longFlags, now) })
			t.Run("exports", func(t *testing.T) { compareExports(t, built.source, r.packages) })
		})
	}
}

// A comparison runs command lines with one release and with the present code.
type comparison struct {
	program     string
	inputs      string // the directory of releaseInputs
	corrections []correction
}

func (with comparison) checkGenerated(t *testing.T, r release) {
	count := cmp.Or(*releaseCases, r.cases)
	switch {
	case testing.Short():
		count /= 10
	case *releaseCases == 0 && !*thorough:
		count /= 6
	}
	var compared, withOutput atomic.Int64
	forEachSeed(t, count, func(t *testing.T, _ string, seed int) error {
		was, err := with.compare(t, r.generate(rand.New(rand.NewPCG(uint64(seed), 2))))
		compared.Add(1)
		if was.stdout != "" {
			withOutput.Add(1)
		}
		return err
	})
	t.Logf("%d of %d cases have output", withOutput.Load(), compared.Load())
	if compared.Load() >= 100 && withOutput.Load() < compared.Load()/2 {
		t.Error("most cases print nothing, so they compare little")
	}
}

func (with comparison) checkListed(t *testing.T, listed []releaseCase) {
	with.checkEach(t, listed, func(c releaseCase, was outcome) {
		if was.stdout == "" {
			t.Errorf("%v shows nothing: %v", c, was)
		}
	})
}

// checkEach compares the cases on all cores, and shows the release's answer to each to inspect.
func (with comparison) checkEach(t *testing.T, cases []releaseCase, inspect func(c releaseCase, was outcome)) {
	inParallel(cases, func(c releaseCase) {
		was, err := with.compare(t, c)
		if err != nil {
			t.Error(err)
		}
		inspect(c, was)
	})
}

func (with comparison) release(t *testing.T) answerer {
	return func(c releaseCase) outcome { return c.run(t, with.program, with.inputs) }
}

// compare returns the release's answer, and an error if the present one is
// neither that nor a listed correction of it.
func (with comparison) compare(t *testing.T, c releaseCase) (outcome, error) {
	was := with.release(t)(c)
	got := c.run(t, "sgrep", with.inputs)
	if was.status < 0 {
		return was, fmt.Errorf("%v\nthe release did not run to its end: %.300s", c, was.stderr)
	}
	if got.sameAnswer(was) || refusesWhatHasAMeaning(was) || isCorrected(with.corrections, c, got, with.release(t)) {
		return was, nil
	}
	return was, fmt.Errorf("%v\n%s", c, firstDifference(was, got))
}

// refusesWhatHasAMeaning reports whether a release has refused a pair of flags that has one now: rows as JSON, or the totals of a shard.
func refusesWhatHasAMeaning(was outcome) bool {
	pairs := [][2]string{{"--fields", "--json"}, {"--top", "--json"}, {"--histogram", "--json"}, {"--top", "--shard"}, {"--histogram", "--shard"}}
	return was.status == 2 && was.stdout == "" && slices.ContainsFunc(pairs, func(pair [2]string) bool {
		return strings.Contains(was.stderr, pair[0]+" cannot go with "+pair[1])
	})
}
