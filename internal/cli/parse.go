package cli

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// parse applies a command line to the settings, flag by flag in the order given.
func (s *settings) parse(args []string) error {
	flags := allFlags()
	_, inOrder := os.LookupEnv("POSIXLY_CORRECT")
	args, err := normalise(flags, args, inOrder)
	if err != nil {
		return err
	}

	var refused error // urfave/cli would bury it in words of its own
	app := &cli.App{
		Name:         "sgrep",
		HideHelp:     true, // or a pattern called "help" would be a command
		HideVersion:  true,
		Writer:       io.Discard,
		ErrWriter:    io.Discard,
		OnUsageError: func(_ *cli.Context, err error, _ bool) error { return err },
		Action: func(c *cli.Context) error {
			s.operands = c.Args().Slice()
			return nil
		},
	}
	// It is told only of the flags that are given: all of them would take as long as
	// the search of a small file.
	given := args[:slices.Index(args, "--")]
	for _, f := range flags {
		if !slices.ContainsFunc(given, f.isGivenBy) {
			continue
		}
		s.given = append(s.given, f)
		app.Flags = append(app.Flags, &cli.GenericFlag{Name: f.long, Value: setter(func(value string) error {
			refused = f.apply(s, value)
			return refused
		})})
	}
	err = app.Run(append([]string{app.Name}, args...))
	if refused != nil {
		return refused
	}
	return err
}

// isGivenBy takes an argument in the form that [normalise] gives.
func (f *flag) isGivenBy(arg string) bool {
	name, _, _ := strings.Cut(arg[len("--"):], "=")
	return name == f.long
}

// A setter is a [cli.Generic] that acts on each value as it comes.
type setter func(value string) error

func (f setter) Set(value string) error { return f(value) }

func (setter) String() string { return "" }
