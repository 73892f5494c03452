package ripgrep

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Lookup tells whether a long flag that ripgrep lacks is known all the same, and if so, whether it must have a value.
type Lookup func(name string) (known, needsValue bool)

// Parse reads the arguments, after those in the file of defaults.
func Parse(args []string, foreign Lookup) (*Command, error) {
	c, err := parseArguments(args, foreign)
	path := os.Getenv(configVariable)
	if err != nil || path == "" || c.general.noConfig || c.general.page != noPage {
		return c, err
	}
	defaults, err := readDefaults(path)
	if err != nil {
		c.Warnings = append(c.Warnings, err.Error())
		return c, nil
	}
	return parseArguments(slices.Concat(defaults, args), foreign)
}

type parser struct {
	command *Command
	table   []topic
	foreign Lookup
	args    []string // still to read
}

func parseArguments(args []string, foreign Lookup) (_ *Command, err error) {
	c := new(Command)
	p := parser{command: c, table: flagTable(c), foreign: foreign, args: args}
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

func (p *parser) find(is func(*flag) bool) *flag {
	for _, t := range p.table {
		for i := range t.flags {
			if is(&t.flags[i]) {
				return &t.flags[i]
			}
		}
	}
	return nil
}

// cluster reads letters such as the "nA3" of -nA3, which may also be written -nA=3.
func (p *parser) cluster(letters string) error {
	for letters != "" {
		letter, length := utf8.DecodeRuneInString(letters)
		name, rest := "-"+string(letter), letters[length:]
		f := p.find(func(f *flag) bool { return f.short != 0 && rune(f.short) == letter })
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

// long reads --name or --name=value. No name can be abbreviated, but a flag's letter serves as one.
func (p *parser) long(arg string) error {
	spelling, value, hasValue := strings.Cut(arg, "=")
	name := spelling[2:]
	f := p.find(func(f *flag) bool {
		return name != "" && (name == f.long || name == f.alias || name == f.negation || len(name) == 1 && name[0] == f.short)
	})
	if f != nil {
		return p.apply(f, spelling, value, hasValue)
	}
	known, needsValue := p.foreign(name)
	if !known {
		return unknownFlagError(name, p.table)
	}
	p.command.Foreign = append(p.command.Foreign, arg)
	if needsValue && !hasValue {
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

// apply acts on a flag that was written in the given way.
func (p *parser) apply(f *flag, spelling, value string, hasValue bool) (err error) {
	negated := f.negation != "" && spelling == "--"+f.negation
	takesValue := f.arg != "" && !negated
	switch {
	case f.refusal != "" && !negated:
		return fmt.Errorf("%s is not supported by sgrep: %s", spelling, f.refusal)
	case hasValue && !takesValue:
		return fmt.Errorf("invalid CLI arguments: unexpected argument for option '%s': %q", spelling, value)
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
