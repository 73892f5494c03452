package stamp

import "time"

const (
	// A date changes at midnight if the lines before and after are less than midnightGap apart.
	midnightGap = 6 * time.Hour

	// A line is recent if it is less than recentAge from the log's last change, either way.
	recentAge = 26 * time.Hour
)

// orderEvidence is what a log's timestamps of one kind have shown about the order of their
// numbers. Each set has the orders under which something was seen.
type orderEvidence struct {
	possible   orders // every date exists
	convention orders // the format's usual one, or none
	settled    bool   // whether no more is to be learnt

	future, recent         orders // a line is after the log's last change; the last line is close to it
	forward, backward      orders // the date steps that way
	midnight, yearly, leap orders // it steps at midnight; by whole years; by anything but a day
	steps                  int    // from one date to another
	rising                 int    // the steps forward within a day, less those back

	numbers [3]int16     // of the last timestamp
	times   [3]time.Time // and its time in each order; zero before the first
}

func newOrderEvidence(m *match) orderEvidence {
	return orderEvidence{possible: m.format.orders, convention: m.format.convention(*m)}
}

// observe takes the next timestamp. One that fits no order that is left is no evidence.
func (e *orderEvidence) observe(m *match, k *calendar) {
	valid := e.possible & m.format.readings(&m.civil)
	if valid == 0 {
		return
	}
	e.possible = valid
	e.settled = e.settled || valid.isOne()
	e.recent = 0
	latest, first := k.latest(), true
	for i, order := range valid.each() {
		c, _ := m.format.arrange(m.civil, order)
		t, _ := k.resolve(&c)
		e.future |= orderIf(t.Sub(latest) > recentAge, order)
		e.recent |= orderIf(t.Sub(latest).Abs() < recentAge, order)
		switch last := e.times[i]; {
		case last.IsZero():
		case m.numbers != e.numbers:
			e.noteStep(last, t, order, first)
		case first:
			e.rising += t.Compare(last)
		}
		e.times[i] = t
		first = false
	}
	e.numbers = m.numbers
}

func (e *orderEvidence) noteStep(from, to time.Time, order orders, count bool) {
	if count {
		e.steps++
	}
	gap := to.Sub(from)
	e.forward |= orderIf(gap > midnightGap, order)
	e.backward |= orderIf(gap < -midnightGap, order)
	e.midnight |= orderIf(gap.Abs() < midnightGap, order)
	e.yearly |= orderIf(to.Day() == from.Day() && to.Month() == from.Month(), order)
	e.leap |= orderIf(gap.Abs() >= 48*time.Hour, order)
}

// rewind forgets the last timestamp, as the next does not follow it.
func (e *orderEvidence) rewind() { e.times = [3]time.Time{} }

// conclude weighs all that was seen, the firmest first. It reports whether it has had to guess.
func (e *orderEvidence) conclude() (guessed bool) {
	against := e.backward
	if e.rising < 0 { // the newest line comes first
		against = e.forward
	}
	e.possible = e.possible.prefer(e.midnight).prefer(^against).prefer(^e.future).prefer(^e.yearly).prefer(e.recent).prefer(e.convention)
	e.settled = true

	// Days that follow each other might also be the same day of several months.
	if daily := e.possible &^ e.leap; e.steps >= 2 && daily != 0 && daily != e.possible && daily.isOne() {
		e.possible = daily
		return true
	}
	return false
}
