//go:build unix

package main

import (
	"regexp"
	"strings"
	"sync"
	"testing"
)

// A longFlag is a flag of the release.
type longFlag struct {
	name  string
	value string // "=" if it needs one, "[=" if it may have one, or nothing
}

// misuse returns arguments that are refused with a message about the flag, which
// is spelled as given. The message thus shows which flag a spelling stands for.
func (f longFlag) misuse(spelling string) string {
	switch f.value {
	case "=":
		return spelling
	case "[=":
		return spelling + `=\( pattern`
	}
	return spelling + "=value"
}

func releaseFlags(t *testing.T, release string, inHelp int) []longFlag {
	t.Helper()
	// The help leaves these out.
	flags := []longFlag{{"--colour", "[="}, {"--fixed-regexp", ""}, {"--silent", ""}, {"--unix-byte-offsets", ""}}
	help := outcomeOf(command(t, release, "--help")).stdout
	matches := regexp.MustCompile(`(?m)^  (?:-., |    )(--[a-z0-9-]+)(\[?=)?`).FindAllStringSubmatch(help, -1)
	if len(matches) != inHelp {
		t.Fatalf("%d flags were found in the release's help, want %d", len(matches), inHelp)
	}
	for _, match := range matches {
		flags = append(flags, longFlag{match[1], match[2]})
	}
	return flags
}

// cachedRuns returns a function that runs a program, only once for the same arguments.
func cachedRuns(t *testing.T, program string) func(args string) outcome {
	var runs sync.Map
	return func(args string) outcome {
		run, _ := runs.LoadOrStore(args, sync.OnceValue(func() outcome {
			return outcomeOf(command(t, program, strings.Fields(args)...))
		}))
		return run.(func() outcome)()
	}
}

// compareAbbreviations checks that each abbreviation that the release resolves
// still stands for the same flag. It compares a program's messages only with its
// own, so their wording may change, as long as they tell the flags apart.
func compareAbbreviations(t *testing.T, release string, inHelp int, now func(args string) outcome) {
	if testing.Short() {
		t.Skip("starts a thousand processes")
	}
	then := cachedRuns(t, release)
	flags := releaseFlags(t, release, inHelp)

	byMessage := map[outcome]string{}
	for _, f := range flags {
		full := f.misuse(f.name)
		if now(full).status != 2 || then(full).status != 2 {
			t.Errorf("%s is not refused: %v; in the release, %v", full, now(full), then(full))
		}
		if other, ok := byMessage[now(full)]; ok && then(other) != then(full) {
			t.Errorf("the messages do not tell %s from %s", full, other)
		}
		byMessage[now(full)] = full
	}
	for _, f := range oneIn(6, flags) {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			full := f.misuse(f.name)
			for size := len("--x"); size < len(f.name); size++ {
				short := f.misuse(f.name[:size])
				if now(short) != now(full) && then(short) == then(full) {
					t.Errorf("%s no longer stands for %s: %s", f.name[:size], f.name, now(short).stderr)
				}
			}
		})
	}
}
