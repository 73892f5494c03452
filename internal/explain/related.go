package explain

import "fmt"

// Related writes how the entries that share a field's value with a selected one are found.
func (p Page) Related(field string) {
	p.printf("\n")
	p.field("related", fmt.Sprintf("a first pass gathers the values of %q in the selected entries, and a second selects all entries that have one", field))
}
