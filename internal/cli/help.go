package cli

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"
)

const synopsis = "[OPTION]... PATTERNS [FILE|DIR|URL|-]..."

const helpTemplate = `Usage: sgrep ` + synopsis + `
Print the lines that match any of PATTERNS. The options are GNU grep's, and a few more.

Examples:
  sgrep -rn main src/                   a tree, with line numbers
  sgrep -iE -C2 'error|fatal' app.log   a log, with context
  sgrep --follow -w 500 access.log      a log as it grows, through rotations
  sgrep -q login: tcp://router:23       a socket, until the prompt comes
{{range .}}
{{.Title}}:
{{range .Rows}}  {{.}}
{{end}}{{end}}
A URL is tcp://, tls://, unix://, http://, https://, ws:// or wss://.
With no FILE, sgrep reads standard input, or with -r the working directory.
The exit status is 0 if a line is selected, 1 if none is, and 2 after an error
(but 0 if -q has found a line).
`

func writeHelp(w io.Writer) { cli.HelpPrinter(w, helpTemplate, flagTable()) }

// Rows returns the topic's lines in the help.
func (t topic) Rows() (rows []string) {
	for _, f := range t.flags {
		if f.help != "" {
			rows = append(rows, fmt.Sprintf("%-28s %s", f.spelling(), f.help))
		}
	}
	return rows
}

// spelling returns the ways to write a flag, such as "-A, --after-context=NUM".
func (f *flag) spelling() string {
	letter := "    "
	switch {
	case f.letterOnly:
		return fmt.Sprintf("-%c", f.short)
	case f.short != 0:
		letter = fmt.Sprintf("-%c, ", f.short)
	}
	switch {
	case f.implied != "":
		return fmt.Sprintf("%s--%s[=%s]", letter, f.long, f.arg)
	case f.arg != "":
		return fmt.Sprintf("%s--%s=%s", letter, f.long, f.arg)
	}
	return letter + "--" + f.long
}
