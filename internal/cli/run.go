// Package cli is the sgrep command.
//
//	arguments ─ parse ─ settings ─ resolve ─ job ─ runSearch, runExplain or runTrace
//
// The table of flags makes the settings, and nothing changes them afterwards. resolve adds what the
// environment says, and gets a [pipeline.Plan]. Under the name rg, package ripgrep reads the arguments and
// fills the config. Beside that, the package owns what belongs to the process:
// the standard streams, the environment, signals and the exit status.
package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// The exit statuses.
const (
	statusSelected = 0
	statusNone     = 1
	statusTrouble  = 2
)

// Run runs the command on the process's standard streams, and returns its exit
// status. args[0] is the name that it was called by.
func Run(args []string) int {
	name := "sgrep"
	if len(args) > 0 {
		name = programName(args[0])
		args = args[1:]
	}
	console := newConsole(name)
	switch {
	case len(args) > 0 && args[0] == ripgrepFlag && !standsInForGrep(name):
		return runAsRipgrep(console, args[1:])
	case name == ripgrepName:
		return runAsRipgrep(console, args)
	}
	console.hints = newHinter(console, args)
	status, err := run(console, args)
	if err := cmp.Or(err, console.Flush()); err != nil {
		obeyClosedPipe(err)
		console.fatal(err)
		console.hints.afterRefusal(err)
		return statusTrouble
	}
	return status
}

// programName leaves out the extension of Windows, which callers write in either case.
func programName(path string) string {
	name := filepath.Base(path)
	if extension := filepath.Ext(name); strings.EqualFold(extension, ".exe") {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// checkProcess returns why no command line can be run, or nil.
func checkProcess() error {
	if err := fsys.ReservePoller(); err != nil {
		return errors.New(fsys.Describe(err))
	}
	return vector.CapError()
}

func run(console *console, args []string) (status int, err error) {
	if err := checkProcess(); err != nil {
		return statusTrouble, err
	}
	s, err := parse(console.name, args)
	if err != nil {
		return statusTrouble, err
	}
	switch {
	case s.showVersion:
		_, err := fmt.Fprintf(console, "sgrep %s (compatible with GNU grep)\nvector level: %s\n", version(), vector.Level())
		return statusSelected, err
	case s.showTypes:
		s.types.Write(console)
		return statusSelected, nil
	case s.showHelp:
		writeHelp(console)
		return statusSelected, nil
	case s.line.has("combine"):
		return runCombine(s, console)
	case s.index.update, s.index.drop:
		return runIndexing(s, console)
	case s.trace:
		return runTrace(s, console)
	case s.explain:
		return runExplain(s, console, grepFrontEnd{})
	}
	return runSearch(s, console, grepFrontEnd{})
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// environment returns the first of the named variables that is set and not empty.
func environment(names ...string) string {
	for _, name := range names {
		if value := os.Getenv(name); value != "" {
			return value
		}
	}
	return ""
}
