package cli

import (
	"io"

	"github.com/urfave/cli/v2"
)

const helpTemplate = `Usage: sgrep {{.Synopsis}}
{{.Summary}}

Examples:
{{range .Examples}}  {{printf "%-41s" .Command}} {{.Purpose}}
{{end}}{{range .Topics}}
{{.Title}}:
{{range .Flags}}  {{if .Letter}}{{printf "%-28s" .Spelling}}{{else}}    {{printf "%-24s" .Spelling}}{{end}} {{.Help}}
{{end}}{{end}}
{{range .Notes}}{{.}}
{{end}}`

func writeHelp(w io.Writer) { cli.HelpPrinter(w, helpTemplate, Describe()) }
