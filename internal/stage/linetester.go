package stage

import (
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/search"
)

// lineFacts are what the patterns and the timestamp say of one line.
type lineFacts struct {
	main         outcome
	filters      []outcome
	where        outcome
	startsRecord outcome
	stamp        stamp.Stamp
}

// A lineTester tests one line at a time. A line may come in parts, as all matchers can
// resume and only the start of a line can hold its timestamp.
type lineTester struct {
	matchers        *matchers
	invert, anyLine bool // whether the main pattern must not match, and whether it may be another line
	midLine         bool
	head            []byte     // of the line under way, as far as a timestamp may reach
	above           stamp.Role // of the line before that
	facts           lineFacts

	// survey shows the reader of timestamps the lines from an offset on.
	survey func(offset int64) error
}

func (t *lineTester) reset() {
	t.midLine = false
	t.head = t.head[:0]
	if t.matchers.where != nil {
		t.matchers.where.reset()
	}
}

// feed takes a part of a line that does not end it.
func (t *lineTester) feed(part []byte) {
	t.midLine = true
	t.matchers.each(func(matcher *search.Matcher) {
		_, _ = anyLineMatches(matcher, part) // there is no outcome before the line's end
	})
	if t.matchers.timestamps != nil {
		t.keepHead(part)
	}
	if t.matchers.where != nil {
		t.matchers.where.feed(part)
	}
}

func (t *lineTester) keepHead(part []byte) {
	for len(part) > 0 && len(t.head) < stamp.Reach(t.head) {
		n := min(len(part), stamp.Reach(t.head)-len(t.head))
		t.head = append(t.head, part[:n]...)
		part = part[n:]
	}
}

// finish takes the rest of a line, with its terminator, and the offset after it. The facts
// are valid until the next call. An error tells that the format of the timestamps cannot be learnt.
func (t *lineTester) finish(rest []byte, end int64) (_ *lineFacts, err error) {
	defer t.reset()
	facts := t.collect(func(matcher *search.Matcher) outcome {
		matched, gaveUp := anyLineMatches(matcher, rest)
		return outcome{matched: matched, gaveUp: gaveUp}
	})
	line := rest[:len(rest)-1]
	if t.matchers.where != nil && (t.anyLine || facts.main.matched != t.invert) {
		facts.where = t.matchers.where.finish(line)
	}
	if t.matchers.timestamps == nil {
		return facts, nil
	}
	if t.midLine {
		t.keepHead(line)
		line = t.head
	}
	timestamps := t.matchers.timestamps
	facts.stamp, err = timestamps.Read(line)
	if err != nil {
		return facts, &StampError{err}
	}
	if timestamps.WantsSurvey(facts.stamp) {
		err = t.survey(end)
		facts.stamp = timestamps.Look(line)
	}
	if t.matchers.recordStart == nil {
		facts.startsRecord.matched = facts.stamp.Role.Starts(t.above)
		t.above = facts.stamp.Role
	}
	return facts, err
}

// soFar returns the matches that the line under way has, however it goes on. It also
// reports whether its timestamp, or its lack of one, is beyond change.
func (t *lineTester) soFar() (_ *lineFacts, timeSettled bool) {
	facts := t.collect(func(matcher *search.Matcher) outcome { return outcome{matched: matcher.Matched()} })
	if t.matchers.timestamps != nil {
		facts.stamp, timeSettled = t.matchers.timestamps.Peek(t.head)
	}
	if t.matchers.recordStart == nil {
		facts.startsRecord.matched = facts.stamp.Role.Starts(t.above)
	}
	return facts, timeSettled
}

func (t *lineTester) collect(test func(*search.Matcher) outcome) *lineFacts {
	facts := &t.facts
	*facts = lineFacts{main: test(t.matchers.main), filters: facts.filters[:0]}
	for _, filter := range t.matchers.filters {
		facts.filters = append(facts.filters, test(filter.matcher))
	}
	if t.matchers.recordStart != nil {
		facts.startsRecord = test(t.matchers.recordStart)
	}
	return facts
}
