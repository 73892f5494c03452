package main

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sgrep/sgrep/internal/tools/refgrep"
)

var (
	cases     = flag.Int("cases", 0, "how many cases to compare with GNU grep, if not the usual number")
	firstCase = flag.Int("first", 0, "the seed of the first case to compare with GNU grep or the release")
)

// caseCount is less in the short runs: under the race detector, a process starts slowly.
func caseCount() int {
	const all = 1000
	switch {
	case *cases > 0:
		return *cases
	case testing.Short():
		return all / 15
	case *thorough:
		return all
	}
	return all / 3
}

// forEachSeed checks so many cases on all cores, and returns when all are done. Each
// worker has a directory of its own, and gives up after twenty failures.
func forEachSeed(t *testing.T, count int, check func(t *testing.T, dir string, seed int) error) {
	t.Run("seeds", func(t *testing.T) {
		workers := runtime.GOMAXPROCS(0)
		for worker := range workers {
			t.Run(fmt.Sprint("worker", worker), func(t *testing.T) {
				t.Parallel()
				dir := t.TempDir()
				failures := 0
				for seed := *firstCase + worker; seed < *firstCase+count && failures < 20; seed += workers {
					if err := check(t, dir, seed); err != nil {
						t.Errorf("case %d: %v", seed, err)
						failures++
					}
				}
			})
		}
	})
}

// needsGNUGrep reports whether the GNU grep at hand is the version that sgrep follows.
func needsGNUGrep(t *testing.T) (followed bool) {
	t.Helper()
	version := outcomeOf(command(t, "grep", "--version")).stdout
	if !strings.HasPrefix(version, "grep (GNU grep) ") {
		skipOutsideCI(t, "needs GNU grep; found %.30q", version)
	}
	if perl := outcomeOf(command(t, "grep", "-P", "x")); perl.status != 1 {
		skipOutsideCI(t, "needs a GNU grep that has -P: %v", perl)
	}
	return strings.HasPrefix(version, "grep (GNU grep) 3.8\n")
}

// TestAgainstGNUGrep compares the output and status of sgrep -U with GNU grep's,
// on generated patterns, flags and inputs. Case n depends only on n.
func TestAgainstGNUGrep(t *testing.T) {
	followed := needsGNUGrep(t)
	var compared, different, unsupported atomic.Int64
	forEachSeed(t, caseCount(), func(t *testing.T, dir string, seed int) error {
		c := generateCase(rand.New(rand.NewPCG(uint64(seed), 0)))
		gnu := c.gnu(t, dir)
		ours := c.sgrep(t, dir)
		compared.Add(1)
		if !ours.sameAnswer(gnu) {
			different.Add(1)
			return excuse(t, dir, c, seed, followed)
		}
		reference, err := c.reference()
		if errors.Is(err, refgrep.ErrUnsupported) {
			unsupported.Add(1)
			return nil
		}
		if !reference.sameAnswer(gnu) {
			c.shrink(func() bool { return c.gnuDiffersFromReference(t, dir) })
			return c.failure(t, dir, "the reference differs from both programs")
		}
		return nil
	})
	t.Logf("the reference does not support %d of %d cases", unsupported.Load(), compared.Load())
	// GNU grep 3.12 differs in about one case of 80. With many more, the reference would be the only judge.
	if compared.Load() >= 100 && different.Load() > compared.Load()/20 {
		t.Errorf("sgrep differs from this GNU grep in %d of %d cases", different.Load(), compared.Load())
	}
}

// excuse takes a case in which sgrep and GNU grep differ. It returns nil only if
// the reference confirms sgrep's answer, and the difference is a documented one.
// Only the differences from the version that sgrep follows are documented.
func excuse(t *testing.T, dir string, c *grepCase, seed int, followed bool) error {
	// This comes before shrinking, which can turn a fault of sgrep into one of GNU grep.
	if !c.confirmed(t, dir) {
		c.shrink(func() bool { return !c.sgrep(t, dir).sameAnswer(c.gnu(t, dir)) && !c.confirmed(t, dir) })
		return c.failure(t, dir, "sgrep differs from GNU grep, and the reference does not confirm it")
	}
	if !followed {
		t.Logf("case %d differs in this version of GNU grep: %v", seed, c)
		return nil
	}
	c.shrink(func() bool { return c.gnuDiffersFromReference(t, dir) })
	if !c.confirmed(t, dir) {
		return c.failure(t, dir, "the reference does not confirm sgrep on the shrunk case")
	}
	defect := c.gnuDefect(t, dir)
	if defect == "" {
		return c.failure(t, dir, "GNU grep has a fault that docs/differences.md does not list")
	}
	t.Logf("case %d is GNU grep's fault (%s): %v", seed, defect, c)
	return nil
}
