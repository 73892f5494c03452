package ripgrep

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/cli/usage"
)

// ForeignFlags lists further long flags, of which none has a name that is taken. It is called only when needed.
type ForeignFlags func(taken func(long string) bool) []usage.Flag

// Parse reads the arguments, after those in the file of defaults.
func Parse(args []string, foreign ForeignFlags) (*Command, error) {
	c, err := parseArguments(args, foreign)
	path := os.Getenv(configVariable)
	if err != nil || path == "" || c.general.noConfig || c.general.page != noPage {
		return c, err
	}
	defaults := readDefaults(path)
	c, err = parseArguments(slices.Concat(defaults.args, args), foreign)
	c.defaults = defaults
	return c, err
}

type parser struct {
	command *Command
	args    []string // still to read
}

func parseArguments(args []string, foreign ForeignFlags) (_ *Command, err error) {
	c := new(Command)
	c.table = table{topics: topics(c), foreign: foreign}
	p := parser{command: c, args: args}
	for len(p.args) > 0 && err == nil {
		switch arg := p.next(); {
		case arg == "--":
			c.operands = append(c.operands, p.args...)
			p.args = nil
		case strings.HasPrefix(arg, "--"):
			err = p.long(arg)
		case strings.HasPrefix(arg, "-") && arg != "-":
			err = p.cluster(arg[1:])
		default:
			c.operands = append(c.operands, arg)
		}
	}
	return c, err
}

func (p *parser) next() string {
	arg := p.args[0]
	p.args = p.args[1:]
	return arg
}

// cluster reads letters such as the "nA3" of -nA3, which may also be written -nA=3.
func (p *parser) cluster(letters string) error {
	for letters != "" {
		letter, length := utf8.DecodeRuneInString(letters)
		name, rest := "-"+string(letter), letters[length:]
		f := p.command.table.byLetter(letter)
		if f == nil {
			return fmt.Errorf("unrecognized flag %s", name)
		}
		value, hasEquals := strings.CutPrefix(rest, "=")
		if f.arg != "" || hasEquals {
			return p.apply(f, name, value, rest != "")
		}
		if err := p.apply(f, name, "", false); err != nil {
			return err
		}
		letters = rest
	}
	return nil
}

// long reads --name or --name=value. No name can be abbreviated.
func (p *parser) long(arg string) error {
	spelling, value, hasValue := strings.Cut(arg, "=")
	name := spelling[2:]
	table := &p.command.table
	if f := table.byName(name); f != nil {
		return p.apply(f, spelling, value, hasValue)
	}
	foreign := table.foreignFlags()
	i := slices.IndexFunc(foreign, func(f usage.Flag) bool { return slices.Contains(f.Names, name) })
	switch {
	case i < 0:
		return unknownFlagError(name, table.flags())
	case hasValue && foreign[i].Value == "":
		return unexpectedValueError(spelling, value)
	}
	p.command.Foreign = append(p.command.Foreign, arg)
	if foreign[i].Value != "" && !foreign[i].Optional && !hasValue {
		value, err := p.value(spelling)
		p.command.Foreign = append(p.command.Foreign, value)
		return err
	}
	return nil
}

// value takes the next argument, even if it starts with a dash.
func (p *parser) value(spelling string) (string, error) {
	if len(p.args) == 0 {
		return "", fmt.Errorf("missing value for flag %s: missing argument for option '%[1]s'", spelling)
	}
	return p.next(), nil
}

func unexpectedValueError(spelling, value string) error {
	return fmt.Errorf("invalid CLI arguments: unexpected argument for option '%s': %q", spelling, value)
}

// apply acts on a flag that was written in the given way.
func (p *parser) apply(f *flag, spelling, value string, hasValue bool) (err error) {
	negated := f.negation != "" && spelling == "--"+f.negation
	takesValue := f.arg != "" && !negated
	switch {
	case hasValue && !takesValue:
		return unexpectedValueError(spelling, value)
	case takesValue && !hasValue:
		value, err = p.value(spelling)
		if err != nil {
			return err
		}
	}
	switch {
	case f.take != nil && !negated:
		err = f.take(value)
	case f.turn != nil:
		f.turn(!negated)
	}
	if err != nil {
		return fmt.Errorf("error parsing flag %s: %w", spelling, err)
	}
	return nil
}
