// Package usage describes a command line, and writes that as help, as a manual page and as completions.
package usage

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Reference is all that the help, the manual page and the completions say.
type Reference struct {
	Program, Purpose  string // its name, and what follows that in a list of manual pages
	Synopsis, Summary string
	Examples          []Example
	Topics            []Topic
	Negations         []Flag // those that only undo flags of the topics
	Notes             []string
	Environment       []Variable
}

// An Example is a command line, and what it is for.
type Example struct{ Command, Purpose string }

// A Topic is a group of flags.
type Topic struct {
	Title string
	Flags []Flag
}

// A Flag is what users are told of one.
type Flag struct {
	Spelling, Help string
	Letter         string   // or nothing
	Names          []string // the long ones
	Value          string   // what it is called, if the flag takes one
	Optional       bool     // whether that may be left out
	Choices        []string // the values that it takes, if they are few
	Own            bool     // whether GNU grep lacks it
	Negation       string   // the flag that undoes it, if there is one
}

// A Variable is one of the environment, or several that go together.
type Variable struct{ Names, Help string }

// flags returns all, with the negations.
func (r *Reference) flags() (flags []Flag) {
	for _, topic := range r.Topics {
		flags = append(flags, topic.Flags...)
	}
	return slices.Concat(flags, r.Negations)
}

// WriteOptions writes the part of the help that has a line for each flag, and then the notes.
func (r *Reference) WriteOptions(w io.Writer) {
	for _, topic := range r.Topics {
		fmt.Fprintf(w, "\n%s:\n", topic.Title)
		for _, f := range topic.Flags {
			fmt.Fprintln(w, helpLine(&f))
		}
	}
	fmt.Fprintf(w, "\n%s\n", strings.Join(r.Notes, "\n"))
}

func helpLine(f *Flag) string {
	spelling := f.Spelling
	if f.Letter == "" {
		spelling = "    " + spelling
	}
	line := fmt.Sprintf("  %-28s %s", spelling, f.Help)
	if f.Negation != "" {
		line += " [" + f.Negation + "]"
	}
	return line
}
