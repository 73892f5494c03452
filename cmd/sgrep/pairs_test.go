//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

// Faults hide where two features meet. Here each row of pairUnits, pairPatterns, pairFilters,
// pairOutputs and pairInputs meets each row of the other tables, and a naive search says what is right.

// apart are the flags that no search here has together: one from the left with one
// from the right. Each is the start of a flag.
var apart = [][2]string{
	// sgrep refuses these.
	{"--last", "-C --passthru --count-matches --top --histogram"},
	{"--shard", "--show-function -c --count-matches -l -m --json -C --last --merge"},
	{"--top=3", "-v --regexp= --multiline"},
	{"--templates --largest --list-fields --group-by", "--last"},
	{"--related", "--follow --connect-timeout -o --replace --top=3"},
	// The filter of --largest applies after --related, and the naive search has it before.
	{"--related", "--largest"},
	// As in GNU grep, this ends before it reads anything.
	{"-v", "--regexp="},
	// A followed file does not end, so -m must end the search.
	{"--follow", "--last --passthru"},
	// The naive search does not say where a fuzzy match lies, nor how these show several matches or lines.
	{"--fuzzy", "-o --replace --color --column --vimgrep --json --top=3 --count-matches"},
	{"--multiline", "--replace --column --vimgrep"},
	{"--color", "--and"},
	// Its printers are not told which field has the time.
	{"--pretty", "--time-field"},
}

func canGoTogether(flags []string) bool {
	has := func(prefixes string) bool { return slices.ContainsFunc(flags, startsWith(strings.Fields(prefixes))) }
	return !slices.ContainsFunc(apart, func(rule [2]string) bool { return has(rule[0]) && has(rule[1]) })
}

// A pairSearch has a row of each table.
type pairSearch struct {
	unit, pattern, filter selector
	output                pairOutput
	input                 pairInput
}

func (p pairSearch) flags() []string {
	return slices.Concat(p.unit.flags, p.pattern.flags, p.filter.flags, p.output.flags, p.input.flags, []string{"-h"})
}

// check reports whether anything is selected.
func (p pairSearch) check(t *testing.T) bool {
	flags := p.flags()
	search := naiveSearch{timeField: "time"}
	all(p.unit.mean, p.pattern.mean, p.filter.mean)(&search)
	if p.output.mean != nil {
		p.output.mean(&search)
	}
	search.hidesMatches = slices.ContainsFunc(flags, startsWith([]string{"-v", "-iw", "-P", "--fuzzy", "--multiline"}))
	units := search.units(p.input.log)
	selected := len(selectedOf(units))
	if slices.Contains(flags, "--follow") {
		// The rest leaves room for the end of a record, and for context.
		search.first = selected * 3 / 4
		flags = append(flags, fmt.Sprint("-m", search.first))
		if search.first == 0 {
			return false
		}
		units = search.units(p.input.log)
	}

	want := outcome{stdout: p.output.print(units)}
	if selected == 0 {
		want.status = 1
	}
	got := p.input.run(flags)
	if p.output.reduce != nil {
		got.stdout = p.output.reduce(got.stdout)
	}
	if !got.sameAnswer(want) || got.stderr != "" && selected > 0 && !slices.Contains(flags, "--stats") {
		t.Errorf("%q on %s:\n%s", flags, p.input.name, firstDifference(want, got))
	}
	return selected > 0
}

func checkSearches(t *testing.T, searches []pairSearch) {
	if testing.Short() {
		searches = searches[:len(searches)/24]
	} else {
		searches = oneIn(8, searches)
	}
	var selecting atomic.Int64
	inParallel(searches, func(p pairSearch) {
		if p.check(t) {
			selecting.Add(1)
		}
	})
	t.Logf("%d of %d searches select something", selecting.Load(), len(searches))
	if int(selecting.Load()) < len(searches)*3/4 {
		t.Error("too many searches select nothing, so they show little")
	}
}

func TestFeaturesAgainstANaiveSearch(t *testing.T) {
	t.Parallel()
	strategies, others := pairInputs(t)

	t.Run("each selection by each strategy", func(t *testing.T) {
		searchOf := func(rows []int, input pairInput) pairSearch {
			return pairSearch{pairUnits[rows[0]], pairPatterns[rows[1]], pairFilters[rows[2]], numberedLines, input}
		}
		sizes := []int{len(pairUnits), len(pairPatterns), len(pairFilters)}
		var searches []pairSearch
		for _, rows := range coverPairs(sizes, func(rows []int) bool { return canGoTogether(searchOf(rows, pairInput{}).flags()) }) {
			for _, input := range strategies {
				searches = append(searches, searchOf(rows, input))
			}
		}
		checkSearches(t, searches)
	})

	// A prefilter depends on the unit, the pattern and the filter at once, and may start only after the first block.
	t.Run("all selections", func(t *testing.T) {
		input := others[slices.IndexFunc(others, func(in pairInput) bool { return in.name == severalBlocks })]
		var searches []pairSearch
		for _, rows := range allChoices([]int{len(pairUnits), len(pairPatterns), len(pairFilters)}) {
			searches = append(searches, pairSearch{pairUnits[rows[0]], pairPatterns[rows[1]], pairFilters[rows[2]], numberedLines, input})
		}
		checkSearches(t, slices.DeleteFunc(searches, func(p pairSearch) bool { return !canGoTogether(p.flags()) }))
	})

	t.Run("each pair", func(t *testing.T) {
		inputs := slices.Concat(strategies, others)
		searchOf := func(rows []int) pairSearch {
			return pairSearch{pairUnits[rows[0]], pairPatterns[rows[1]], pairFilters[rows[2]], pairOutputs[rows[3]], inputs[rows[4]]}
		}
		sizes := []int{len(pairUnits), len(pairPatterns), len(pairFilters), len(pairOutputs), len(inputs)}
		var searches []pairSearch
		for _, rows := range coverPairs(sizes, func(rows []int) bool { return canGoTogether(searchOf(rows).flags()) }) {
			searches = append(searches, searchOf(rows))
		}
		checkSearches(t, searches)
	})
}

// allChoices returns each way to choose a row from each of some tables of the given sizes, in a mixed order.
func allChoices(sizes []int) [][]int {
	choices := [][]int{nil}
	for _, size := range sizes {
		var longer [][]int
		for _, rows := range choices {
			for row := range size {
				longer = append(longer, append(slices.Clone(rows), row))
			}
		}
		choices = longer
	}
	rand.New(rand.NewPCG(7, 7)).Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
	return choices
}

// coverPairs chooses a row from each of some tables of the given sizes, again and again,
// until any two rows that an allowed choice has are in a choice together.
func coverPairs(sizes []int, allowed func(rows []int) bool) (chosen [][]int) {
	candidates := allChoices(sizes)

	// Each row of each table has a number, and each pair of those a place in covered.
	longest := slices.Max(sizes)
	numbers := len(sizes) * longest
	covered := make([]bool, numbers*numbers)
	var places []int
	newPairs := func(rows []int) []int {
		places = places[:0]
		for table, row := range rows {
			for earlier, earlierRow := range rows[:table] {
				if place := (table*longest+row)*numbers + earlier*longest + earlierRow; !covered[place] {
					places = append(places, place)
				}
			}
		}
		return places
	}
	// Those that add the most pairs come first, which keeps the choices few.
	for least := len(sizes) * (len(sizes) - 1) / 2; least > 0; least-- {
		for _, rows := range candidates {
			if added := newPairs(rows); len(added) >= least && allowed(rows) {
				chosen = append(chosen, rows)
				for _, place := range added {
					covered[place] = true
				}
			}
		}
	}
	return chosen
}

func TestCoverPairsLeavesNoneOut(t *testing.T) {
	met := map[string]bool{}
	for _, rows := range coverPairs([]int{3, 4, 5}, func(rows []int) bool { return rows[0] != 1 || rows[2] != 2 }) {
		met[fmt.Sprint(rows[0], rows[1], "any")] = true
		met[fmt.Sprint(rows[0], "any", rows[2])] = true
		met[fmt.Sprint("any", rows[1], rows[2])] = true
	}
	if want := 3*4 + 3*5 + 4*5 - 1; len(met) != want || met["1any2"] {
		t.Errorf("%d pairs meet, want %d: %v", len(met), want, met)
	}
}
