package usage

import (
	"fmt"
	"strings"
)

// Roff returns the manual page, with a notice as its first comment.
func (r *Reference) Roff(notice string) string {
	escape := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`).Replace
	var page strings.Builder
	entry := func(term, text string) { fmt.Fprintf(&page, ".TP\n\\fB%s\\fR\n%s\n", escape(term), escape(text)) }
	fmt.Fprintf(&page, ".\\\" %s\n.TH %s 1 \"\" sgrep \"User Commands\"\n.nh\n.ad l\n", notice, strings.ToUpper(r.Program))
	fmt.Fprintf(&page, ".SH NAME\n%s \\- %s\n", r.Program, escape(r.Purpose))
	fmt.Fprintf(&page, ".SH SYNOPSIS\n.B %s\n%s\n.SH DESCRIPTION\n%s\n", r.Program, escape(r.Synopsis), escape(r.Summary))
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
