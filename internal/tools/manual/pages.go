package main

import (
	"fmt"
	"strings"

	"github.com/sgrep/sgrep/internal/cli"
)

func markdown(r cli.Reference) string {
	escape := strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "$", `\$`, "\n", " ").Replace
	var page strings.Builder
	fmt.Fprintf(&page, "<!-- %s -->\n\n# Flags\n\n```\nsgrep %s\n```\n\n%s sgrep's own are marked †.\n\n",
		notice, r.Synopsis, r.Summary)
	for _, note := range r.Notes {
		fmt.Fprintf(&page, "- %s\n", escape(note))
	}
	for _, topic := range r.Topics {
		fmt.Fprintf(&page, "\n## %s\n\n| flag | effect | undone by |\n|---|---|---|\n", topic.Title)
		for _, f := range topic.Flags {
			mark := ""
			if f.Own {
				mark = " †"
			}
			negation := ""
			if f.Negation != "" {
				negation = "`" + f.Negation + "` "
			}
			fmt.Fprintf(&page, "| `%s`%s | %s | %s|\n", f.Spelling, mark, escape(f.Help), negation)
		}
	}
	page.WriteString("\n## Environment\n\n| variable | effect |\n|---|---|\n")
	for _, v := range r.Environment {
		fmt.Fprintf(&page, "| `%s` | %s |\n", v.Names, escape(v.Help))
	}
	return page.String()
}

func roff(r cli.Reference) string {
	escape := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`).Replace
	var page strings.Builder
	entry := func(term, text string) { fmt.Fprintf(&page, ".TP\n\\fB%s\\fR\n%s\n", escape(term), escape(text)) }
	fmt.Fprintf(&page, ".\\\" %s\n.TH SGREP 1 \"\" sgrep \"User Commands\"\n.nh\n.ad l\n", notice)
	page.WriteString(".SH NAME\nsgrep \\- search trees, large logs and live streams for lines that match\n")
	fmt.Fprintf(&page, ".SH SYNOPSIS\n.B sgrep\n%s\n.SH DESCRIPTION\n%s\n", escape(r.Synopsis), escape(r.Summary))
	for _, note := range r.Notes {
		fmt.Fprintf(&page, ".PP\n%s\n", escape(note))
	}
	page.WriteString(".SH OPTIONS\n")
	for _, topic := range r.Topics {
		fmt.Fprintf(&page, ".SS %s\n", topic.Title)
		for _, f := range topic.Flags {
			text := f.Help
			if f.Negation != "" {
				text += "; undone by " + f.Negation
			}
			entry(f.Spelling, text)
		}
	}
	page.WriteString(".SH ENVIRONMENT\n")
	for _, v := range r.Environment {
		entry(v.Names, v.Help)
	}
	page.WriteString(".SH EXAMPLES\n")
	for _, e := range r.Examples {
		entry(e.Command, e.Purpose)
	}
	page.WriteString(".SH SEE ALSO\n.BR grep (1),\nand the pages in the docs directory that comes with sgrep.\n")
	return page.String()
}
