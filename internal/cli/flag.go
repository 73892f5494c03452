package cli

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A flag is one row of the table from which parsing, help and the manual all come.
type flag struct {
	short      byte            // 0 if it has no letter
	long       string          // unique, and the name that urfave/cli knows it by
	aliases    []string        // other long names
	letterOnly bool            // whether users cannot give it by its long name
	arg        string          // what help calls its value; empty if it takes none
	implied    string          // if the value may be left out, what it then is
	choices    func() []string // what a shell offers for its value
	help       string          // empty hides the flag
	own        bool            // whether GNU grep lacks it
	generation int             // if so, higher than that of any flag that was released before it
	undoes     []string        // the long names of the flags that it cancels, where they come before it
	apply      func(s *settings, value string) error
}

// name returns the shortest way to write the flag that says what it means.
func (f *flag) name() string {
	if f.letterOnly {
		return "-" + string(f.short)
	}
	return "--" + f.long
}

// age is highest for GNU grep's flags.
func (f *flag) age() int {
	if f.own {
		return -1 - f.generation
	}
	return 0
}

// A topic is a group of flags in the help.
type topic struct {
	title string
	flags []flag
}

func flagTable() []topic {
	return []topic{
		{"Patterns", patternFlags()},
		{"Files and directories", fileFlags()},
		{"Source trees", treeFlags()},
		{"Output", outputFlags()},
		{"Output for editors and people", layoutFlags()},
		{"Source code", codeFlags()},
		{"Context", contextFlags()},
		{"Logs", logFlags()},
		{"Questions to logs", slices.Concat(questionFlags(), groupFlags(), entryFlags(), readingFlags())},
		{"Live input", liveFlags()},
		{"Buckets", bucketFlags()},
		{"Index", indexFlags()},
		{"Engine", engineFlags()},
		{"Other", informationFlags()},
	}
}

func allFlags() []flag {
	var lists [][]flag
	for _, topic := range flagTable() {
		lists = append(lists, topic.flags)
	}
	return slices.Concat(append(lists, negationFlags())...)
}

// do makes the apply function of a flag that takes no value.
func do(change func(*settings)) func(*settings, string) error {
	return with(func(s *settings, _ string) { change(s) })
}

// with makes the apply function of a flag for which any value will do.
func with(change func(*settings, string)) func(*settings, string) error {
	return func(s *settings, value string) error {
		change(s, value)
		return nil
	}
}

// changeNothing is the apply function of a flag that has had its effect when the command line was read.
func changeNothing(*settings, string) error { return nil }

// checked names the flag and the value in the error of an apply function.
func checked(name string, apply func(*settings, string) error) func(*settings, string) error {
	return func(s *settings, value string) error {
		if err := apply(s, value); err != nil {
			return fmt.Errorf("invalid argument '%s' for '--%s': %w", value, name, err)
		}
		return nil
	}
}

// naming adds the flag to an error that has only the value.
func naming(long string, err error) error {
	if err != nil {
		return fmt.Errorf("--%s: %w", long, err)
	}
	return nil
}

// offer makes the choices of a flag.
func offer(words string) func() []string { return func() []string { return strings.Fields(words) } }

// choose returns what value names among the choices of a flag.
func choose[T any](flag, value string, choices map[string]T) (T, error) {
	choice, ok := choices[value]
	if !ok {
		names := slices.Sorted(maps.Keys(choices))
		return choice, fmt.Errorf("invalid argument '%s' for '--%s': it takes %s", value, flag, strings.Join(names, ", "))
	}
	return choice, nil
}

// parseCount reads a decimal number as GNU grep does: one too large is as good
// as the largest.
func parseCount(value string) (n int64, ok bool) {
	n, err := strconv.ParseInt(strings.TrimLeft(value, " \t\n\v\f\r"), 10, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}

func setSize(long string, field func(*settings) *int64) func(*settings, string) error {
	return checked(long, func(s *settings, value string) error {
		size, ok := parseSize(value)
		*field(s) = size
		if !ok {
			return errors.New("it must be a positive number of bytes, with K, M, G or T if wanted")
		}
		return nil
	})
}

// parseSize reads a positive number of bytes, with K, M, G or T for powers of 1024.
func parseSize(value string) (size int64, ok bool) {
	digits := strings.TrimRight(value, "KMGTkmgt")
	shift := 0
	if unit := strings.ToUpper(value[len(digits):]); unit != "" {
		shift = 10 * (1 + slices.Index([]string{"K", "M", "G", "T"}, unit))
		if shift == 0 {
			return 0, false
		}
	}
	size, err := strconv.ParseInt(digits, 10, 64)
	return size << shift, err == nil && size > 0 && size <= math.MaxInt64>>shift
}
