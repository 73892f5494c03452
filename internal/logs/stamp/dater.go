package stamp

// A dater gives timestamps their times. It infers from the whole log what each leaves open: the order of
// day and month, the day, the year, the pass of a repeated hour, and the zone's lead over the file's time.
type dater struct {
	opts *Options
	file bool // whether the log can be previewed

	calendar calendar
	days     dayWatch
	end      endWatch
	sequence sequence
}

func newDater(opts *Options, source Source) dater {
	d := dater{opts: opts, file: source.File, calendar: newCalendar(opts.Zone, source.Changed)}
	d.calendar.assumed = opts.Assumed
	d.sequence = sequence{opts: opts, file: source.File}
	if !d.file { // in a file, the last timestamp tells
		d.calendar.setLead(d.calendar.leadOfUTC())
	}
	return d
}

// needsOrder reports whether a line's time may still depend on all the lines before it.
func (d *dater) needsOrder(v *vote) bool {
	return v.unsettled() != nil || d.watchesDays(v) || d.days.counted || d.sequence.inOrder()
}

// watchesDays reports whether it is still to be seen if the log covers several days.
func (d *dater) watchesDays(v *vote) bool {
	dateless := len(v.candidates) > 0 && v.leader().format == &timeAlone
	return dateless && !d.days.previewed && (d.file || d.days.wentBack == 0)
}

// observe learns from a timestamp that counts.
func (d *dater) observe(m *match, v *vote, line int64, learning bool) {
	if learning && m.year == 0 && m.format.orders != anyOrder && !m.hasZone() {
		d.end.wanted = true
	}
	if m.format == &timeAlone {
		t, _ := d.calendar.resolve(&m.civil)
		d.days.observe(t, line)
	}
	c := v.candidateFor(m)
	if m.format.orders == 0 || c == nil || c.order.settled {
		return
	}
	e := &c.order
	e.observe(m, &d.calendar)
	// A stream is not waited for where there is a likely answer.
	live := d.calendar.changed.IsZero() && e.recent != 0 && e.recent.isOne()
	if !d.file && (live || e.possible&e.convention != 0) {
		c.conclude(m)
	}
}

// follow takes a timestamp that counts, in its turn.
func (d *dater) follow(m *match, v *vote, learning bool) {
	q := &d.sequence
	learning = learning && q.isNews(m)
	if !d.opts.timed() || !m.hasDate() || !learning && !q.inOrder() {
		return
	}
	s := d.byCalendar(m, v)
	if s.Known && learning {
		q.notice(m, s.Time)
	}
	if s.Known && q.inOrder() {
		q.follow(m, s.Time, &d.calendar)
	}
}

// resolve returns the time of a timestamp that counts.
func (d *dater) resolve(m *match, v *vote) Stamp {
	s := d.byCalendar(m, v)
	if d.sequence.mayCorrect() && s.Known {
		d.sequence.correct(&s, m, &d.calendar)
	}
	return s
}

// byCalendar is resolve without what the sequence knows.
func (d *dater) byCalendar(m *match, v *vote) Stamp {
	if m.format.orders != 0 {
		return d.resolveOrder(m, v)
	}
	t, doubt := d.calendar.resolve(&m.civil)
	if m.format == &timeAlone && d.days.left > 0 {
		t = t.In(d.opts.Zone).AddDate(0, 0, -d.days.left)
	}
	if m.unreadDate {
		doubt = unreadDate
	} else if m.format == &shortYear && t.Year() < d.calendar.latest().Year()-1 {
		doubt = numberAsDay
	}
	return Stamp{Time: t, Known: true, Doubt: doubt}
}

// resolveOrder reads a date whose order is not written. If one remains, the match gets that date. If several
// do, they may all give the same answer.
func (d *dater) resolveOrder(m *match, v *vote) (s Stamp) {
	possible := m.format.readings(&m.civil)
	if c := v.candidateFor(m); c != nil {
		possible &= c.order.possible
	} else if leader := v.leader(); leader != nil && leader.format == m.format {
		possible &= leader.order.possible
	} else {
		possible = possible.prefer(m.format.convention(*m))
	}
	if possible == 0 {
		return Stamp{Doubt: unread}
	}
	agree := true
	for _, order := range possible.each() {
		c, _ := m.format.arrange(m.civil, order)
		t, doubt := d.calendar.resolve(&c)
		if possible.isOne() {
			m.civil = c
		}
		if !s.Known {
			s = Stamp{Time: t, Known: true, Doubt: doubt}
		}
		inside := d.opts.Covers(t)
		agree = agree && inside == d.opts.Covers(s.Time) && (!d.opts.Exact || !inside || t.Equal(s.Time))
	}
	if !agree && d.opts.timed() {
		s.Doubt = &Doubt{Cause: OpenOrder, text: ErrAmbiguous.Error()}
		for _, order := range possible.each() {
			s.Doubt.Layouts = append(s.Doubt.Layouts, m.layoutIn(order))
		}
	}
	return s
}
