package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"
)

// A setting is one flag with its value, from the command line or from the file of defaults.
type setting struct {
	flag   *flag
	value  string
	origin string // the file and the line, for a default
}

func (s setting) String() string {
	if s.flag.arg == "" || s.value == s.flag.implied && s.value != "" {
		return s.flag.name()
	}
	return s.flag.name() + "=" + s.value
}

// A commandLine is the arguments, sorted into flags and operands.
type commandLine struct {
	settings []setting
	operands []string
}

func (c *commandLine) has(long string) bool {
	return slices.ContainsFunc(c.settings, func(s setting) bool { return s.flag.long == long })
}

// parse returns the settings of the program with the given name.
func parse(name string, args []string) (*settings, error) {
	flags := allFlags()
	_, inOrder := os.LookupEnv("POSIXLY_CORRECT")
	line, err := normalise(flags, args, inOrder)
	if err != nil {
		return nil, err
	}
	p := parser{name: name, line: line, files: make(flagFiles)}
	path := os.Getenv(configVariable)
	if path == "" || standsInForGrep(name) || line.has("no-config") || line.has("trace") || line.has("help") || line.has("version") {
		return p.settingsWith(nil)
	}
	defaults, err := readDefaults(flags, path)
	if err != nil {
		return nil, err
	}
	return p.settingsAfter(defaults)
}

// A parser applies a command line, perhaps more than once, after different defaults.
type parser struct {
	name  string
	line  commandLine
	files flagFiles
}

func (p *parser) settingsWith(defaults []setting) (*settings, error) {
	s := defaultSettings(p.name)
	s.files = p.files
	return s, s.apply(inEffect(slices.Concat(defaults, p.line.settings)), p.line.operands)
}

// apply has urfave/cli apply flags in their order. It gets them in the one form that it cannot
// misread: each as --name=value, then --, then the operands.
func (s *settings) apply(list []setting, operands []string) error {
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
	args := []string{app.Name}
	applied := 0
	for _, given := range list {
		f := given.flag
		args = append(args, "--"+f.long+"="+given.value)
		if slices.Contains(s.given, f) {
			continue
		}
		s.given = append(s.given, f)
		app.Flags = append(app.Flags, &cli.GenericFlag{Name: f.long, Value: setter(func(value string) error {
			refused = f.apply(s, value)
			if origin := list[applied].origin; refused != nil && origin != "" {
				refused = fmt.Errorf("%s: %w", origin, refused)
			}
			applied++
			return refused
		})})
	}
	err := app.Run(slices.Concat(args, []string{"--"}, operands))
	return cmp.Or(refused, err)
}

// A setter is a [cli.Generic] that acts on each value as it comes.
type setter func(value string) error

func (f setter) Set(value string) error { return f(value) }

func (setter) String() string { return "" }
