//go:build unix

package main

import (
	"slices"
	"strings"
	"testing"
)

// An answerer gives the output and status of a command line.
type answerer func(releaseCase) outcome

// A correction is a wrong result of some releases that has been put right.
type correction struct {
	name     string
	releases []commit // those that get it wrong

	// example is one such case, and want its output and status, written out.
	example releaseCase
	want    outcome

	// applies is true only of the cases that the releases get wrong in this way. It and
	// right are left out if no generated or listed case is one of those.
	applies func(c releaseCase) bool
	// right works out the answer to such a case, most easily by asking the release
	// something equivalent that it gets right.
	right func(c releaseCase, release answerer) outcome
}

// onInput returns an example that reads the given text from a file.
func onInput(text string, flags ...string) releaseCase {
	return releaseCase{flags: flags, operands: []string{"in"}, files: map[string]string{"in": text}}
}

// asIfFlagsHad is a correction's right, where the release knows another spelling of a flag or its value.
func asIfFlagsHad(text, replacement string) func(releaseCase, answerer) outcome {
	return func(c releaseCase, release answerer) outcome { return release(c.replacing(text, replacement)) }
}

// asIfInputHad is a correction's right, where the release knows another spelling of a text in the input.
// The replacement must be in no input, as it is changed back in the output.
func asIfInputHad(text, replacement string) func(releaseCase, answerer) outcome {
	return func(c releaseCase, release answerer) outcome {
		got := release(c.rewriting(func(_ *testing.T, _, content string) string { return strings.ReplaceAll(content, text, replacement) }))
		got.stdout = strings.ReplaceAll(got.stdout, replacement, text)
		return got
	}
}

func correctionsOf(release commit) []correction {
	return slices.DeleteFunc(slices.Clone(corrections), func(entry correction) bool { return !slices.Contains(entry.releases, release) })
}

// isCorrected reports whether got is the answer of a correction that applies to a case, or of all that do, together.
func isCorrected(table []correction, c releaseCase, got outcome, release answerer) bool {
	together := release
	applying := 0
	for _, entry := range table {
		if entry.applies == nil || !entry.applies(c) {
			continue
		}
		if got.sameAnswer(entry.right(c, release)) {
			return true
		}
		earlier := together
		together = func(c releaseCase) outcome { return entry.right(c, earlier) }
		applying++
	}
	return applying > 1 && got.sameAnswer(together(c))
}

func (with comparison) checkCorrections(t *testing.T) {
	for _, entry := range with.corrections {
		if with.release(t)(entry.example).sameAnswer(entry.want) {
			t.Errorf("%s: the release has the right answer to the example", entry.name)
		}
		if entry.applies != nil && !isCorrected([]correction{entry}, entry.example, entry.want, with.release(t)) {
			t.Errorf("%s: applies and right do not give the example's answer", entry.name)
		}
	}
}

func TestCorrectedResults(t *testing.T) {
	for _, entry := range corrections {
		if len(entry.releases) == 0 || (entry.applies == nil) != (entry.right == nil) {
			t.Errorf("%s: it needs releases, and both or neither of applies and right", entry.name)
		}
		if got := entry.example.run(t, "sgrep", t.TempDir()); !got.sameAnswer(entry.want) {
			t.Errorf("%s: %v\n got %v\nwant %v", entry.name, entry.example, got, entry.want)
		}
	}
}

func TestACorrectionAllowsOnlyItsRightAnswer(t *testing.T) {
	// This made-up release prints a header under -c --heading.
	release := func(c releaseCase) outcome {
		if c.has("--heading") {
			return outcome{stdout: "header\n2\n"}
		}
		return outcome{stdout: "2\n"}
	}
	entry := correction{
		name:    "--heading has no effect on -c",
		applies: func(c releaseCase) bool { return c.has("-c") && c.has("--heading") },
		right: func(c releaseCase, release answerer) outcome {
			return release(c.without("--heading"))
		},
		example: releaseCase{flags: []string{"-c", "--heading", "-ea"}, operands: []string{"in"}, files: map[string]string{"in": "a\na\n"}},
		want:    outcome{stdout: "2\n"},
	}
	table := []correction{entry}
	if !isCorrected(table, entry.example, entry.want, release) {
		t.Error("the right answer is refused")
	}
	for _, wrong := range []outcome{{stdout: "3\n"}, {stdout: "2\n", status: 1}} {
		if isCorrected(table, entry.example, wrong, release) {
			t.Errorf("a wrong answer is allowed: %v", wrong)
		}
	}
	if isCorrected(table, entry.example.without("-c"), entry.want, release) {
		t.Error("a case that does not meet the condition is allowed")
	}
}

func TestCorrectionsApplyTogether(t *testing.T) {
	// This made-up release prints its flags and the input that it reads.
	release := func(c releaseCase) outcome { return outcome{stdout: strings.Join(c.flags, " ") + " " + c.stdin} }
	table := []correction{
		{applies: func(c releaseCase) bool { return c.has("--where") }, right: asIfFlagsHad("lvl", "level")},
		{name: "only an example"},
		{applies: func(c releaseCase) bool { return c.has("--fields") && c.reads("in") }, right: asIfFlagsHad("msg", "message")},
	}
	c := releaseCase{flags: []string{"--where=lvl=1", "--fields=msg"}, stdin: "in"}
	if !isCorrected(table, c, outcome{stdout: "--where=level=1 --fields=message in"}, release) {
		t.Error("the answer of both corrections is refused")
	}
	c.stdin = "other"
	if isCorrected(table, c, outcome{stdout: "--where=level=1 --fields=message other"}, release) {
		t.Error("a correction is used on an input that it does not name")
	}
}
