package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/cli/ripgrep"
	"github.com/sgrep/sgrep/internal/output"
)

// A ripgrepReporter is the console as the pipeline sees it, under ripgrep's command line.
type ripgrepReporter struct {
	*console
	front *ripgrepFrontEnd
	own   output.Console // for what ripgrep has no words for
}

// Report implements [output.Console]. A note that ripgrep would not give might confuse a program that reads
// standard error, so it is shown only to a person, or to whoever has given one of sgrep's own flags.
func (r ripgrepReporter) Report(m output.Message) {
	command := r.front.command
	r.front.failed = r.front.failed || m.Failure
	switch text, known := command.Word(m); {
	case known && text != "":
		r.paragraph(text)
	case known:
	case m.Failure || r.errTerminal || len(command.Foreign) > 0:
		r.own.Report(m)
	}
}

// fatalAsRipgrep reports the error that ends the run.
func fatalAsRipgrep(console *console, err error) {
	if _, ofOwnFlag := errors.AsType[*patternError](err); ofOwnFlag {
		console.fatal(err)
		return
	}
	if failed, ok := errors.AsType[writeError](err); ok {
		err = ripgrep.WriteError(failed.cause)
	}
	console.paragraph(err.Error())
}

// paragraph is message for a text that may have several lines. Like ripgrep, it writes only valid UTF-8.
func (c *console) paragraph(text string) {
	lines := strings.Split(string([]rune(text)), "\n")
	c.message(lines[0])
	for _, line := range lines[1:] {
		if c.errTerminal {
			line = string(output.AppendEscaped(nil, line))
		}
		fmt.Fprintln(os.Stderr, line)
	}
}
