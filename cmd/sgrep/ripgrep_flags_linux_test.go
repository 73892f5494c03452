package main

import (
	"bufio"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// spellingsIn returns the flags in the parts of a help that a pattern matches. One that takes a value ends with "=".
func spellingsIn(help, pattern string) (spellings []string) {
	name := regexp.MustCompile(`--?[\w.-]+`)
	for _, found := range regexp.MustCompile(pattern).FindAllString(help, -1) {
		for _, spelling := range name.FindAllString(found, -1) {
			if strings.Contains(found, "=") {
				spelling += "="
			}
			spellings = append(spellings, spelling)
		}
	}
	return spellings
}

// TestEveryFlagOfRipgrepIsInTheTable compares the two helps. Ours is made from the table that parses.
func TestEveryFlagOfRipgrepIsInTheTable(t *testing.T) {
	needsRipgrep15(t)
	theirHelp := outcomeOf(command(t, "rg", "--help")).stdout
	ourHelp, _, _ := strings.Cut(outcomeOf(command(t, "sgrep", "--rg", "--help")).stdout, "\nsgrep's own:")
	want := spellingsIn(theirHelp, `(?m)^    -.*`)
	got := spellingsIn(ourHelp, `(?m)^ +(-\S+, )*--\S+|\[--\S+\]$`)
	if len(want) < 140 {
		t.Fatalf("only %d spellings were found in ripgrep's help", len(want))
	}
	for _, spelling := range want {
		if !slices.Contains(got, spelling) {
			t.Errorf("%s is missing", spelling)
		}
	}

	// The negations are named only in its text, and in its completions.
	completions := outcomeOf(command(t, "rg", "--generate=complete-fish")).stdout
	for _, found := range regexp.MustCompile(`(?m)^complete -c rg.*? -l (\S+)`).FindAllStringSubmatch(completions, -1) {
		if name := "--" + found[1]; !slices.Contains(got, name) && !slices.Contains(got, name+"=") {
			t.Errorf("%s is missing", name)
		}
	}

	// With --version at the end, ripgrep only checks that it knows the flags.
	switches := slices.DeleteFunc(got, func(s string) bool { return strings.HasSuffix(s, "=") })
	if answer := outcomeOf(command(t, "rg", append(switches, "--version")...)); answer.status != 0 {
		t.Errorf("a flag is not ripgrep's: %v", answer)
	}
}

func TestClosedPipeIsNoTroubleAsRipgrep(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "lines", strings.Repeat("hit\n", 1<<20))
	for operands, want := range map[string]int{"lines": 0, "missing lines": 2} {
		cmd := command(t, "sgrep", append([]string{"--rg", "--no-messages", "hit"}, strings.Fields(operands)...)...)
		var stderr strings.Builder
		cmd.Stderr = &stderr
		output, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		_, _ = bufio.NewReader(output).ReadString('\n')
		output.Close()
		if got := exitStatus(cmd.Wait()); got != want || stderr.Len() > 0 {
			t.Errorf("%s: status %d, want %d; stderr %q", operands, got, want, stderr.String())
		}
	}
}
