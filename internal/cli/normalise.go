package cli

import (
	"fmt"
	"slices"
	"strings"
)

// A usageError is a fault in the form of the command line. An empty one means
// that there is no pattern.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// An unknownFlagError is the usageError for a flag that sgrep does not have.
type unknownFlagError struct {
	error
	flag string // with its dashes
	at   int    // the index of its argument
}

func (e *unknownFlagError) Unwrap() error { return e.error }

// normalise reads a command line as getopt_long does. With inOrder, the first operand ends the flags.
// With an error, it returns as much as comes before the fault.
func normalise(flags []flag, args []string, inOrder bool) (line commandLine, err error) {
	n := normaliser{flags: flags, args: args}
	for flagsEnded := false; len(n.args) > 0 && err == nil; {
		n.at = len(args) - len(n.args)
		switch arg := n.take(); {
		case !flagsEnded && arg == "--":
			flagsEnded = true
		case !flagsEnded && isFlag(arg):
			err = n.flag(arg)
		default:
			line.operands = append(line.operands, arg)
			line.operandsAt = append(line.operandsAt, n.at)
			flagsEnded = flagsEnded || inOrder
		}
	}
	line.settings = n.out
	return line, err
}

func isFlag(arg string) bool { return strings.HasPrefix(arg, "-") && arg != "-" && arg != "--" }

type normaliser struct {
	flags []flag
	args  []string // still to read
	at    int      // the index of the argument under way
	out   []setting
}

func (n *normaliser) take() (arg string) {
	arg = n.args[0]
	n.args = n.args[1:]
	return arg
}

func (n *normaliser) emit(f *flag, value string) {
	n.out = append(n.out, setting{flag: f, value: value, at: n.at})
}

// flag reads an argument that has been taken, and any value after it.
func (n *normaliser) flag(arg string) error {
	if name, isLong := strings.CutPrefix(arg, "--"); isLong {
		return n.long(name)
	}
	return n.cluster(arg[1:])
}

// cluster reads letters such as the "rnA3" of -rnA3.
func (n *normaliser) cluster(letters string) error {
	for letters != "" {
		if rest := strings.TrimLeft(letters, "0123456789"); rest != letters {
			context, _ := n.resolve(contextFlag)
			n.emit(context, strings.TrimSuffix(letters, rest))
			letters = rest
			continue
		}
		letter := letters[0]
		i := slices.IndexFunc(n.flags, func(f flag) bool { return f.short == letter && letter != 0 })
		if i < 0 {
			unknown := string([]rune(letters)[0])
			return &unknownFlagError{usagef("invalid option -- '%s'", unknown), "-" + unknown, n.at}
		}
		switch f, rest := &n.flags[i], letters[1:]; {
		case f.arg == "":
			n.emit(f, "")
			letters = rest
		case rest != "":
			n.emit(f, rest)
			return nil
		case len(n.args) > 0:
			n.emit(f, n.take())
			return nil
		default:
			return usagef("option requires an argument -- '%c'", letter)
		}
	}
	return nil
}

// long reads the "name" or "name=value" of a flag with two dashes.
func (n *normaliser) long(arg string) error {
	name, value, hasValue := strings.Cut(arg, "=")
	f, err := n.resolve(name)
	switch {
	case err != nil:
		return err
	case f.arg == "" && hasValue:
		return usagef("option '--%s' doesn't allow an argument", f.long)
	case f.arg == "" || hasValue:
	case f.implied != "":
		n.out = append(n.out, setting{flag: f, value: f.implied, at: n.at, bare: true})
		return nil
	case len(n.args) > 0:
		value = n.take()
	default:
		return usagef("option '--%s' requires an argument", f.long)
	}
	n.emit(f, value)
	return nil
}

// resolve finds the flag that a long name is, or is the start of. The oldest flags
// come first, so that no new one takes an abbreviation from a script.
func (n *normaliser) resolve(name string) (*flag, error) {
	var candidates []*flag
	for i := range n.flags {
		f := &n.flags[i]
		names := append([]string{f.long}, f.aliases...)
		switch {
		case f.letterOnly:
		case slices.Contains(names, name):
			return f, nil
		case !slices.ContainsFunc(names, func(full string) bool { return strings.HasPrefix(full, name) }):
		case len(candidates) == 0 || f.age() > candidates[0].age():
			candidates = []*flag{f}
		case f.age() == candidates[0].age():
			candidates = append(candidates, f)
		}
	}
	switch len(candidates) {
	case 0:
		return nil, &unknownFlagError{usagef("unrecognized option '--%s'", name), "--" + name, n.at}
	case 1:
		return candidates[0], nil
	}
	var list strings.Builder
	for _, f := range candidates {
		fmt.Fprintf(&list, " '--%s'", f.long)
	}
	return nil, usagef("option '--%s' is ambiguous; possibilities:%s", name, list.String())
}
