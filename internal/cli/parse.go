package cli

import (
	"cmp"
	stdflag "flag"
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
	at     int    // or else the index of its argument
	bare   bool   // whether its value was left out
}

func (s setting) String() string {
	if s.flag.arg == "" || s.value == s.flag.implied && s.value != "" {
		return s.flag.name()
	}
	return s.flag.name() + "=" + s.value
}

// A commandLine is the arguments, sorted into flags and operands.
type commandLine struct {
	settings   []setting
	operands   []string
	operandsAt []int // the index of each among the arguments
}

func (c *commandLine) has(long string) bool {
	return slices.ContainsFunc(c.settings, func(s setting) bool { return s.flag.long == long })
}

// asksLog reports whether a flag selects or sums up the entries of a log, so that it needs no pattern beside it.
func (c *commandLine) asksLog() bool {
	return slices.ContainsFunc([]string{"where", "level", "since", "until", "and", "not", "fields", "top", "histogram", "group-by", "calc", "last", "merge", "pretty", "list-fields", "templates", "largest", "related"}, c.has)
}

func flagsComeFirst() bool {
	_, set := os.LookupEnv("POSIXLY_CORRECT")
	return set
}

// parse returns the settings of the program with the given name.
func parse(name string, args []string) (*settings, error) {
	flags := allFlags()
	line, err := normalise(flags, args, flagsComeFirst())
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
	s.line = p.line
	return s, s.apply(inEffect(slices.Concat(defaults, p.line.settings)), p.line.operands)
}

// apply has urfave/cli apply flags in their order. It gets them in the one form that it cannot
// misread: each as --name=value, then --, then the operands.
func (s *settings) apply(list []setting, operands []string) error {
	var refused error // the parser would bury it in words of its own
	app := &cli.App{
		Name: "sgrep",
		Action: func(c *cli.Context) error {
			s.operands = c.Args().Slice()
			return nil
		},
	}
	// It is told only of the flags that are given: all of them would take as long as
	// the search of a small file.
	var args []string
	s.applied = list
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
			if refused != nil {
				refused = &settingError{list[applied], refused}
			}
			applied++
			return refused
		})})
	}
	err := runWithoutHelp(app, slices.Concat(args, []string{"--"}, operands))
	return cmp.Or(refused, err)
}

// runWithoutHelp is [cli.App.Run] for an app with no help and no commands. That method can execute
// a text/template, which calls methods by name, so the linker would keep each exported method in the
// program. That is 3 MB, and about 6% of the time to start.
func runWithoutHelp(app *cli.App, args []string) error {
	set := stdflag.NewFlagSet(app.Name, stdflag.ContinueOnError)
	set.SetOutput(io.Discard)
	for _, f := range app.Flags {
		if err := f.Apply(set); err != nil {
			return err
		}
	}
	if err := set.Parse(args); err != nil {
		return err
	}
	return app.Action(cli.NewContext(app, set, nil))
}

// A settingError tells why a flag cannot be applied. For a default, it names the line.
type settingError struct {
	setting setting
	cause   error
}

func (e *settingError) Error() string {
	if e.setting.origin == "" {
		return e.cause.Error()
	}
	return e.setting.origin + ": " + e.cause.Error()
}

func (e *settingError) Unwrap() error { return e.cause }

// A setter is a [cli.Generic] that acts on each value as it comes.
type setter func(value string) error

func (f setter) Set(value string) error { return f(value) }

func (setter) String() string { return "" }
