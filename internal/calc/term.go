// Package calc has the numbers that are worked out for each group of entries, such as count, sum(bytes) and p99(ms).
//
//	text ─ Parse ─ terms ─ Plan ─┬─ Reader: the operands of one entry
//	                             └─ States: a statistic for each term and group
//
// Each statistic has a file. All give the same result in whatever order entries are added and states are merged.
package calc

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/search"
)

// maxTerms is how many one search may have.
const maxTerms = 64

// A Term is one number that is asked for.
type Term struct {
	Text string // as it was written
	Path string // of the field that it reads, if any

	function  function
	argument  string
	condition filters.Condition // if the function takes one
	rank      fraction          // of a percentile
}

// A function is a kind of term.
type function struct {
	name     string
	takes    reading
	newState func() column
}

// A reading is what a function makes of its argument.
type reading uint8

const (
	nothing reading = iota
	aCondition
	aNumber
	aNumberOrTime
	aText
)

const (
	shareName      = "share"
	percentileName = "p"
)

func functions() []function {
	return []function{
		{"count", nothing, newColumn[count]},
		{"count", aCondition, newColumn[countIf]},
		{shareName, aCondition, newColumn[share]},
		{"sum", aNumber, newColumn[sum]},
		{"avg", aNumber, newColumn[average]},
		{"min", aNumberOrTime, newColumn[least]},
		{"max", aNumberOrTime, newColumn[greatest]},
		{"distinct", aText, newColumn[distinct]},
		{percentileName, aNumber, newColumn[percentile]},
	}
}

// Count returns the term that counts the entries.
func Count() Term { return Term{Text: "count", function: functions()[0]} }

// Parse reads a list of terms, such as "count,p99(ms)".
func Parse(list string) (terms []Term, _ error) {
	for {
		size := termSize(list)
		t, err := parseTerm(strings.TrimSpace(list[:size]))
		if err != nil {
			return nil, err
		}
		terms = append(terms, t)
		rest, more := strings.CutPrefix(strings.TrimSpace(list[size:]), ",")
		switch {
		case more:
			list = rest
		case rest == "":
			return terms, nil
		default:
			return nil, fmt.Errorf("%s is followed by %s: put commas between terms, and a value with a lone bracket in double quotes", t.Text, rest)
		}
	}
}

// termSize returns the length of a list up to its first comma, or to the bracket that closes one before that. Brackets do not
// count in double quotes, in square brackets or after a backslash.
func termSize(list string) int {
	depth := 0
	for i := 0; i < len(list); i++ {
		switch c := list[i]; {
		case c == '\\':
			i++
		case c == '"':
			i += 1 + strings.IndexByte(list[i+1:], '"')
		case c == '[':
			i += 1 + strings.IndexByte(list[i+1:], ']')
		case c == '(':
			depth++
		case c == ')' && depth <= 1:
			return i + 1
		case c == ')':
			depth--
		case c == ',' && depth == 0:
			return i
		}
	}
	return len(list)
}

var errNoFunction = errors.New("it takes count, count(CONDITION), share(CONDITION), and sum, avg, min, max, distinct or a percentile of a field, as in p99(ms)")

func parseTerm(text string) (t Term, err error) {
	name, argument, opens := strings.Cut(text, "(")
	argument, closes := strings.CutSuffix(argument, ")")
	name = strings.ToLower(strings.TrimSpace(name))
	t = Term{Text: text, argument: strings.TrimSpace(argument)}
	switch {
	case text == "":
		return t, errors.New("a term is empty")
	case opens != closes:
		return t, fmt.Errorf("%s lacks a bracket", text)
	case name == "count" && (t.argument == "" || t.argument == "*"):
		t.function = Count().function
		return t, nil
	case isPercentile(name):
		t.rank, err = parsePercent(name[len(percentileName):])
		name = percentileName
	}
	all := functions()
	at := slices.IndexFunc(all, func(f function) bool { return f.name == name && f.takes != nothing })
	if at < 0 {
		return t, fmt.Errorf("there is no %s: %w", text, errNoFunction)
	}
	t.function = all[at]
	if err == nil {
		err = t.parseArgument()
	}
	if err != nil {
		return t, fmt.Errorf("%s: %w", text, err)
	}
	return t, nil
}

func (t *Term) parseArgument() (err error) {
	switch {
	case t.function.takes == aCondition:
		t.condition.Condition, err = condition.Parse(t.argument)
		t.Path = t.condition.Path
		return err
	case t.argument == "":
		return errors.New("it needs a field in brackets, as in sum(bytes)")
	case strings.ContainsAny(t.argument, ",=<>"):
		return errors.New("it takes the name of one field")
	case t.function.takes == aNumber && logs.BuiltinOf(t.argument) == logs.TimeField:
		return errors.New("a time has only a min and a max")
	}
	t.Path = t.argument
	return nil
}

// TakesTimes reports whether the term's result is a time, or may be one if a field has those.
func (t *Term) TakesTimes() bool { return t.function.takes == aNumberOrTime }

// ComparesTimes reports whether its condition has a time, which may name no zone.
func (t *Term) ComparesTimes() bool { return t.condition.ComparesTimes() }

// readsOnlyTime reports whether the term needs the time of an entry, and not that field's text.
func (t *Term) readsOnlyTime() bool { return t.function.takes == aNumberOrTime && t.readsTime() }

func (t *Term) readsTime() bool { return logs.BuiltinOf(t.Path) == logs.TimeField }

// Compile returns the terms with the patterns of their conditions, which are read much as the main one is.
func Compile(terms []Term, main search.Options) (_ []Term, err error) {
	terms = slices.Clone(terms)
	for i := range terms {
		if t := &terms[i]; t.function.takes == aCondition {
			t.condition, err = filters.CompileCondition(t.argument, main)
		}
		if err != nil {
			return nil, err
		}
	}
	return terms, nil
}
