package units

import (
	"cmp"
	"fmt"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/filters"
)

// An assembler decides the units that no scanner can: those that span pieces, those whose
// context is in an earlier piece, those that teach the format, and those with a line that is given up
// on or warned of. It takes their lines one by one, in order, and passes each to the
// selector as soon as its unit is decided.
type assembler struct {
	*Worker
	out *Output

	midLine   bool
	above     record.Role // of the last line
	mustSplit bool        // whether the next line starts a record, whatever it holds

	unit  openUnit
	tests filters.Unit // of that
}

// An openUnit is what is known of the unit under way.
type openUnit struct {
	open      bool
	late      bool // whether MaxCount had been reached, so that it need not be tested
	firstLine int64
	end       blocks.Position // of its lines so far
	details   logs.Details    // of its first entry
	entryLine int64           // the number of the first line of an entry that goes on, or zero
	hasEntry  bool
	unsure    filters.Failure // for a line that may start another
}

func newAssembler(w *Worker, out *Output) *assembler {
	return &assembler{Worker: w, out: out, tests: w.Filters.NewUnit()}
}

func (a *assembler) reset() {
	a.midLine = false
	a.mustSplit = false
	a.unit.open = false
}

// addPart takes a part of a line that does not end it.
func (a *assembler) addPart(part []byte) {
	a.midLine = true
	a.feed(part)
}

// A line is one whose last part has come.
type line struct {
	rest   []byte          // that part, with the terminator
	end    blocks.Position // of the next line
	starts bool            // a unit
	unsure error           // why that is not known
}

// readLine takes the rest of a line, with its terminator.
func (a *assembler) readLine(rest []byte, end blocks.Position) (line, error) {
	a.midLine = false
	inRow := a.Log.InRow()
	read, err := a.Log.Read(rest[:len(rest)-1], end.Line, end.Offset)
	if err != nil && !a.out.Selector.Full() {
		return line{}, err
	}
	role, unsure := a.boundary.next(rest, read)
	l := line{rest: rest, end: end, starts: role.Starts(a.above) && !inRow, unsure: unsure}
	a.above = role
	return l, a.warnAboutInput(false, false)
}

// join makes a line the last of the unit under way, or the first of the next.
func (a *assembler) join(l *line) error {
	if !a.unit.open || a.mustSplit || l.starts {
		if err := a.Flush(); err != nil {
			return err
		}
		a.mustSplit = false
		a.unit = openUnit{open: true, late: a.out.Selector.Indifferent(), firstLine: l.end.Line}
		a.tests.Reset()
	}
	a.unit.end = l.end
	a.unit.unsure.Add(l.unsure, l.end.Line)
	return a.checkSize(l.end.Offset-1, l.end.Line)
}

// test gives the filters a line that has joined the unit, and may be known to end it. The error is the main pattern's.
func (a *assembler) test(l *line, last bool) (gaveUp error) {
	gaveUp = a.tests.Add(l.rest, l.end.Line)
	a.unit.entryLine = cmp.Or(a.unit.entryLine, l.end.Line)
	a.testEntry(a.Log.Entry(), last)
	a.Log.Release()
	return gaveUp
}

// testEntry does nothing for nil.
func (a *assembler) testEntry(entry *logs.Entry, last bool) {
	if entry == nil {
		return
	}
	if !a.unit.hasEntry && a.spec.Details {
		a.unit.details = entry.Context().Details
	}
	a.unit.hasEntry = true
	a.tests.AddEntry(entry, a.unit.entryLine, last)
	a.unit.entryLine = 0
}

// endLine takes the rest of a line, with its terminator. The next line starts at end.
func (a *assembler) endLine(rest []byte, end blocks.Position) error {
	l, err := a.readLine(rest, end)
	if err == nil {
		err = a.join(&l)
	}
	if err != nil {
		return err
	}
	gaveUp := a.test(&l, !a.spec.Records)
	if a.spec.Records || a.unit.entryLine > 0 {
		err = a.deal(false)
	} else {
		err = a.Flush()
	}
	if err != nil || gaveUp == nil || a.out.Selector.Full() {
		return err
	}
	return a.out.Delivery.GaveUp(end.Line, gaveUp)
}

// deal gives the selector the lines of the unit that it has not had, unless they must wait.
func (a *assembler) deal(unitEnded bool) error {
	if a.unit.entryLine > 0 { // the lines of an entry go out together
		return nil
	}
	verdict := filters.Rejected
	if !a.unit.late {
		verdict = a.tests.Verdict(unitEnded)
		for warning := range a.tests.Warnings(unitEnded) {
			if err := a.warnAboutLine(warning); err != nil {
				return err
			}
		}
	}
	a.out.Delivery.Details = a.unit.details
	switch verdict {
	case filters.Pending:
		return nil
	case filters.Accepted:
		return a.out.Selector.Take(a.unit.end, unitEnded)
	default:
		return a.out.Selector.Pass(a.unit.end, unitEnded)
	}
}

// Flush implements [Finder].
func (a *assembler) Flush() error {
	if !a.unit.open {
		return nil
	}
	a.unit.open = false
	a.testEntry(a.Log.EndEntry(), true)
	a.Log.ReleaseJoined()
	// Scanners look only at the units that the main pattern selects, so errors in the others must not count.
	failure := a.tests.Failure()
	if failure.Err == nil && a.tests.MainPasses() {
		failure = a.unit.unsure
	}
	if failure.Err != nil && !a.unit.late {
		if err := a.out.Delivery.GaveUp(failure.Line, failure.Err); err != nil {
			return err
		}
	}
	return a.deal(true)
}

// checkSize fails if the line with the given number cannot be kept up to the offset end.
func (a *assembler) checkSize(end, line int64) error {
	switch {
	case !a.out.Selector.TooLong(end):
		return nil
	case a.spec.Records && a.unit.open:
		return fmt.Errorf("in the record from line %d on: %w", a.unit.firstLine, blocks.ErrLineTooLong)
	}
	return fmt.Errorf("line %d: %w", line, blocks.ErrLineTooLong)
}

// WillSelect implements [Finder].
func (a *assembler) WillSelect() bool {
	if !a.midLine {
		return false
	}
	glimpse := a.Log.Peek()
	role, settled := a.boundary.soFar(glimpse)
	starts := !a.unit.open || a.mustSplit || settled && role.Starts(a.above)
	continues := !starts && settled
	return (starts || a.tests.WillPass(false, nil, a.out.Warned)) && (continues || a.tests.WillPass(true, glimpse.Entry, a.out.Warned))
}

func (a *assembler) warnAboutLine(w *logs.Warning) error {
	if !a.out.Warned.Matters(w) {
		return nil
	}
	line := a.out.Delivery.Number(w.Line)
	if w.Fatal {
		return w.Err(line)
	}
	a.out.Warned.Add(w)
	return a.out.Delivery.Warn(line, w.Reason)
}

// Warn implements [Finder].
func (a *assembler) Warn(whole bool) error { return a.warnAboutInput(true, whole) }

func (a *assembler) warnAboutInput(ended, whole bool) error {
	if a.spec.Plan.Needs == 0 {
		return nil
	}
	for w := range a.Log.Warnings(ended, whole) {
		if !a.out.Warned.Matters(&w) {
			continue
		}
		a.out.Warned.Add(&w)
		if err := a.out.Delivery.Warn(w.Line, w.Reason); err != nil {
			return err
		}
	}
	return nil
}
