package logs

import (
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
)

// A Joiner puts together the lines of an entry that has several: a row of a table whose cells have line
// ends, and within a record, the parts of a line that a container's runtime has split, or a value of klog's.
type Joiner struct {
	state format.Continuation
	text  []byte // of the lines so far, with line ends between them
}

// Open reports whether the entry under way goes on in the next line.
func (j *Joiner) Open() bool { return j.text != nil }

// Add takes the next line, without its terminator. It reports whether that is an entry by itself,
// and whether it completes one. Take then has the lines of an entry that has several.
func (j *Joiner) Add(plan *Plan, line []byte, header *format.Header) (alone, complete bool) {
	if plan.Terminator != '\n' || !plan.Records && !header.IsTable() {
		return true, true
	}
	j.state = j.state.After(line, header)
	if j.state == format.Ended && j.text == nil {
		return true, true
	}
	if j.text != nil {
		j.text = append(j.text, '\n')
	}
	room := max(fields.MaxLine+1-len(j.text), 0)
	j.text = append(j.text, line[:min(len(line), room)]...)
	j.text = j.text[:min(len(j.text), fields.MaxLine+1)]
	return false, j.state == format.Ended
}

// Take returns the lines so far, and ends their entry. Past [fields.MaxLine] they are cut.
func (j *Joiner) Take() []byte {
	text := j.text
	*j = Joiner{}
	return text
}
