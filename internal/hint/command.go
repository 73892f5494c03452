package hint

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/pipeline"
)

// A Command is a command line as it was typed, and what has come of it.
type Command struct {
	Program  string
	Args     []string
	Flags    []Flag // without the defaults
	Operands []Operand

	AsksLog  bool // whether a flag selects or sums up entries, so that the pattern may well be empty
	Keyboard bool // whether standard input is a terminal
	Screen   bool // whether standard output is
	ToFile   bool // whether standard output is a regular file

	// These are for a command that is refused.
	Err       error
	Unknown   string   // the flag that sgrep does not have, with its dashes
	Rejected  Flag     // that flag, of which only At is known, or the one whose value is bad
	LongNames []string // of all flags

	// These are for one that is not.
	Plan    *pipeline.Plan
	Lacking []string // the fields that the search has warned of, as no line of an input had them
	Piped   *Head    // the start of standard input, if that has been kept

	sampled *sampler // nil until it is needed
}

// A Flag is one that was given.
type Flag struct {
	Long  string // its full name, without dashes
	Value string
	Bare  bool // whether it may have a value, and was given none
	At    int  // the index of its argument
}

// An Operand is an argument that is no flag, and no value of one.
type Operand struct {
	Text string
	At   int
}

func (c *Command) has(longs ...string) bool {
	return slices.ContainsFunc(c.Flags, func(f Flag) bool { return slices.Contains(longs, f.Long) })
}

// pattern returns the operand that was taken as the pattern, if any was.
func (c *Command) pattern() (_ Operand, ok bool) {
	if len(c.Operands) == 0 || c.has("regexp", "file", "files") {
		return Operand{}, false
	}
	return c.Operands[0], true
}

// inputs returns the other operands.
func (c *Command) inputs() []Operand {
	if _, ok := c.pattern(); ok {
		return c.Operands[1:]
	}
	return c.Operands
}

// operandAt returns the argument with an index, if that is an operand.
func (c *Command) operandAt(at int) (_ Operand, ok bool) {
	i := slices.IndexFunc(c.Operands, func(o Operand) bool { return o.At == at })
	if i < 0 {
		return Operand{}, false
	}
	return c.Operands[i], true
}

// takenAs says what has become of an operand.
func (c *Command) takenAs(o Operand) string {
	if pattern, ok := c.pattern(); ok && pattern == o {
		return quote(o.Text) + " was taken as the pattern"
	}
	return quote(o.Text) + " was taken as a file"
}

// typedPatterns returns those that are arguments, and not lines of a file.
func (c *Command) typedPatterns() (patterns []string) {
	if pattern, ok := c.pattern(); ok {
		patterns = append(patterns, pattern.Text)
	}
	for _, f := range c.Flags {
		if f.Long == "regexp" || f.Long == "and" {
			patterns = append(patterns, f.Value)
		}
	}
	return patterns
}

func (c *Command) conditions() []string {
	if c.Plan.Select.Query == nil {
		return nil
	}
	return c.Plan.Select.Query.Where
}

// asIn ends a hint with the command that has other arguments. It returns nothing if that
// is long, or may show a secret that the shell has filled in.
func (c *Command) asIn(args []string) string {
	const longest = 120
	line := strings.Join(quoteEach(slices.Concat([]string{c.Program}, args)), " ")
	if len(line) > longest || c.has("header", "send") || strings.Contains(line, "://") {
		return ""
	}
	return ", as in: " + line
}

func (c *Command) sampler() *sampler {
	if c.sampled == nil {
		c.sampled = &sampler{plan: c.Plan, piped: c.Piped}
	}
	return c.sampled
}
