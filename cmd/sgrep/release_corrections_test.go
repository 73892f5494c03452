//go:build unix

package main

import "testing"

// A correction is a wrong result of the release that has been put right.
type correction struct {
	name string

	// applies is true only of the cases that the release gets wrong in this way.
	applies func(c releaseCase) bool
	// right works out the answer to such a case, most easily by asking the release
	// something equivalent that it gets right.
	right func(c releaseCase, release func(releaseCase) outcome) outcome

	// example is one such case, and want its output and status, written out.
	example releaseCase
	want    outcome
}

// corrections are the only differences from the release that are allowed.
// TestACorrectionAllowsOnlyItsRightAnswer shows the form of an entry.
var corrections = []correction{}

// isCorrected reports whether a correction applies to a case, and has got as its answer.
func isCorrected(table []correction, c releaseCase, got outcome, release func(releaseCase) outcome) bool {
	for _, entry := range table {
		if entry.applies(c) && got.sameAnswer(entry.right(c, release)) {
			return true
		}
	}
	return false
}

func checkCorrections(t *testing.T, release, inputs string) {
	askRelease := func(c releaseCase) outcome { return c.run(t, release, inputs) }
	for _, entry := range corrections {
		if got := entry.example.run(t, "sgrep", inputs); !got.sameAnswer(entry.want) {
			t.Errorf("%s: %v\n got %v\nwant %v", entry.name, entry.example, got, entry.want)
		}
		if askRelease(entry.example).sameAnswer(entry.want) {
			t.Errorf("%s: the release has the right answer to the example", entry.name)
		}
		if !isCorrected([]correction{entry}, entry.example, entry.want, askRelease) {
			t.Errorf("%s: applies and right do not give the example's answer", entry.name)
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
		right: func(c releaseCase, release func(releaseCase) outcome) outcome {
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
