package logs

import (
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// A Joiner puts together the lines of an entry that has several: a row of a table whose cells have line
// ends, and within a record, the parts of a line that a container's runtime has split, or a value of klog's.
type Joiner struct {
	state format.Continuation
	text  []byte // of the lines so far, with line ends between them
	taken []byte // those of the last entry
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
	if j.text != nil && len(j.text) <= fields.MaxLine {
		j.text = append(longbuf.Grow(j.text, 1), '\n')
	}
	line = line[:min(len(line), fields.MaxLine+1-len(j.text))]
	j.text = append(longbuf.Grow(j.text, len(line)), line...)
	return false, j.state == format.Ended
}

// Take returns the lines so far, and ends their entry. Past [fields.MaxLine] they are cut. They are
// valid until the next call, or [Joiner.Release].
func (j *Joiner) Take() []byte {
	j.Release()
	*j = Joiner{taken: j.text}
	return j.taken
}

// Release gives back the memory of the lines that were taken.
func (j *Joiner) Release() {
	longbuf.Free(j.taken)
	j.taken = nil
}
