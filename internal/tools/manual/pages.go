package main

import (
	"fmt"
	"strings"

	"github.com/sgrep/sgrep/internal/cli/usage"
)

func markdown(r *usage.Reference) string {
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
