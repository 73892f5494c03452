package units

// searchRecords deals with the lines that end in the piece, under [Spec.Records].
func (m *multiline) searchRecords() error {
	matcher := m.search.matcher
	for {
		l, ok, err := m.nextLine(m.out.Text.Piece.End())
		switch {
		case err != nil:
			return err
		case !ok && m.size <= m.out.Text.Piece.End():
			return m.findInRecord(m.next.Offset, true)
		case !ok:
			return nil
		}
		end, touched := l.end, false
		if l.starts {
			if err := m.findInRecord(m.next.Offset, true); err != nil {
				return err
			}
			matcher.Reset(m.out.Text, m.next.Offset)
		} else { // an empty match at its start may have been found with the line before
			touched, _ = m.touches(end.Offset)
		}
		if err := m.addLine(&l, touched); err != nil {
			return err
		}
		if err := m.findInRecord(end.Offset, false); err != nil {
			return err
		}
		if matcher.Settled() >= end.Offset { // or else the matches in these lines are not all known
			if err := m.deal(false); err != nil {
				return err
			}
		}
		m.moveTo(end)
	}
}

// findInRecord queues the matches that the record under way has up to an offset.
func (m *multiline) findInRecord(end int64, last bool) error {
	unit := &m.unit
	if !unit.open || (unit.late || m.tests.RuledOut()) && !m.out.Selector.WantsLines() {
		m.search.matcher.Reset(m.out.Text, min(end, m.size))
		return nil
	}
	m.extendTo(end, last)
	for {
		entry, err := m.search.next()
		if entry == nil {
			return m.atLine(unit.firstLine, err)
		}
		m.queue.Push(entry)
		if entry[0].Start < end {
			m.tests.Match()
		}
	}
}
