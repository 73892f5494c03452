package stage

import "fmt"

// An assembler decides the units that no scanner can: those that span pieces, those
// whose time is in an earlier piece, those that teach the format of the timestamps, and
// those with a line that is given up on. It takes their lines one by one, in order, and
// passes each to the selector as soon as its unit is decided.
type assembler struct {
	spec     *spec
	selector *selector
	tester   lineTester
	doubter  *doubter

	time      lineTime // of the last line
	mustSplit bool     // whether the next line starts a record, whatever it holds
	unit      openUnit
}

// An openUnit is what is known of the unit under way.
type openUnit struct {
	open        bool
	firstLine   int64
	end         position // of its lines so far
	time        lineTime
	late        bool // whether MaxCount had been reached
	excluded    bool // by its time, or for being late
	main        outcome
	filters     []outcome
	where       outcome
	recordStart outcome // of which only the error matters
}

func (a *assembler) reset() {
	a.tester.reset()
	a.time = lineTime{}
	a.mustSplit = false
	a.unit.open = false
}

// endLine takes the rest of a line, with its terminator. The next line starts at end.
func (a *assembler) endLine(rest []byte, end position) error {
	facts, err := a.tester.finish(rest, end.offset)
	if err != nil && !a.selector.full {
		return err
	}
	if err := a.takeLine(facts, end); err != nil {
		return err
	}
	if a.spec.query.Records {
		err = a.deal(a.verdict(false), false)
	} else {
		err = a.closeUnit()
	}
	if err != nil || facts.main.gaveUp == nil || a.selector.full {
		return err
	}
	return a.selector.out.gaveUp(end.line, facts.main.gaveUp)
}

// takeLine adds a line that has been tested to its unit.
func (a *assembler) takeLine(facts *lineFacts, end position) error {
	a.time.advance(&facts.stamp, end.line)
	if timestamps := a.doubter.timestamps; timestamps != nil && timestamps.Learnt() {
		if err := a.doubter.aboutInput(); err != nil {
			return err
		}
	}
	if !a.unit.open || a.mustSplit || facts.startsRecord.matched {
		if err := a.closeUnit(); err != nil {
			return err
		}
		a.openUnit(end.line)
	}
	if err := a.checkSize(end.offset-1, end.line); err != nil {
		return err
	}
	a.addLine(facts, end)
	return nil
}

func (a *assembler) openUnit(firstLine int64) {
	a.mustSplit = false
	a.unit = openUnit{
		open:      true,
		firstLine: firstLine,
		time:      a.time,
		late:      a.selector.full,
		excluded:  a.selector.full || !a.spec.query.covers(&a.time),
		filters:   append(a.unit.filters[:0], make([]outcome, len(a.tester.matchers.filters))...),
	}
}

func (a *assembler) addLine(facts *lineFacts, end position) {
	u := &a.unit
	u.end = end
	// A line that the main pattern gives up on is reported apart, and never selects its unit.
	u.main.matched = u.main.matched || facts.main.matched || facts.main.gaveUp != nil && a.spec.Invert
	u.where.add(facts.where, end.line)
	u.recordStart.add(facts.startsRecord, end.line)
	for i, more := range facts.filters {
		u.filters[i].add(more, end.line)
	}
}

func (a *assembler) verdict(unitEnded bool) verdict {
	if a.unit.excluded {
		return rejected
	}
	return a.verdictOfPatterns(unitEnded)
}

func (a *assembler) verdictOfPatterns(unitEnded bool) verdict {
	v := a.unit.main.verdict(a.spec.Invert, unitEnded)
	for i, filter := range a.tester.matchers.filters {
		v = min(v, a.unit.filters[i].verdict(filter.negated, unitEnded))
	}
	if a.spec.where != nil {
		v = min(v, a.unit.where.verdict(false, unitEnded))
	}
	return v
}

// deal gives the selector the lines of the unit that it has not had, unless they must wait.
func (a *assembler) deal(v verdict, unitEnded bool) error {
	if u := &a.unit; u.time.doubt != nil && a.spec.timed() && !u.late && a.verdictOfPatterns(unitEnded) == accepted {
		if err := a.doubter.aboutLine(u.time); err != nil {
			return err
		}
	}
	switch v {
	case pending:
		return nil
	case accepted:
		a.selector.out.time = a.unit.time.unix()
		return a.selector.take(a.unit.end, unitEnded)
	default:
		return a.selector.pass(a.unit.end, unitEnded)
	}
}

// closeUnit ends the unit under way, if there is one.
func (a *assembler) closeUnit() error {
	if !a.unit.open {
		return nil
	}
	a.unit.open = false
	v := a.verdict(true)
	if cause := a.causeOfDoubt(v); cause != nil {
		if err := a.selector.out.gaveUp(cause.line, cause.gaveUp); err != nil {
			return err
		}
	}
	return a.deal(v, true)
}

// causeOfDoubt returns the outcome whose error is to be reported for a unit, or nil. Scanners look
// only at the units that the main pattern selects, so errors in the others must not count.
func (a *assembler) causeOfDoubt(v verdict) *outcome {
	u := &a.unit
	for i := range u.filters {
		if filter := &u.filters[i]; v == doubtful && !filter.matched && filter.gaveUp != nil {
			return filter
		}
	}
	if v == doubtful && !u.where.matched && u.where.gaveUp != nil {
		return &u.where
	}
	if u.recordStart.gaveUp != nil && u.main.matched != a.spec.Invert && !a.selector.full {
		return &u.recordStart
	}
	return nil
}

// checkSize fails if the line with the given number cannot be kept up to the offset end.
func (a *assembler) checkSize(end, line int64) error {
	switch {
	case !a.selector.tooLong(end):
		return nil
	case a.spec.query.Records && a.unit.open:
		return fmt.Errorf("in the record from line %d on: %w", a.unit.firstLine, ErrLineTooLong)
	}
	return fmt.Errorf("line %d: %w", line, ErrLineTooLong)
}

// alreadySelected reports whether the line under way will be in a selected unit, however
// it goes on.
func (a *assembler) alreadySelected() bool {
	query := &a.spec.query
	if !a.tester.midLine || a.spec.Invert || len(query.Not)+len(query.Where) > 0 {
		return false
	}
	facts, timeSettled := a.tester.soFar()
	roleSettled := timeSettled && !facts.stamp.Role.Open()
	starts := !a.unit.open || a.mustSplit || facts.startsRecord.matched && (query.RecordStart != nil || roleSettled)
	continues := !starts && query.RecordStart == nil && roleSettled

	time := a.time
	time.advance(&facts.stamp, 0)
	if query.windowed() && (a.doubter.matters(time.doubt) || !starts && a.doubter.matters(a.unit.time.doubt)) {
		return false // that is told at the end of the line
	}
	ifStarts := (timeSettled || !query.windowed()) && query.covers(&time) && facts.main.matched
	ifContinues := !starts && !a.unit.excluded && (facts.main.matched || a.unit.main.matched)
	for i, filter := range facts.filters {
		ifStarts = ifStarts && filter.matched
		ifContinues = ifContinues && (filter.matched || a.unit.filters[i].matched)
	}
	return (starts || ifContinues) && (continues || ifStarts)
}
