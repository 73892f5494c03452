package stage

// searchRecords deals with the lines that end in the piece, under [Query.Records].
func (m *multiline) searchRecords() error {
	a, matcher := m.assembler, m.search.matcher
	for {
		facts, end, err := m.testLine(m.text.piece.end())
		switch {
		case err != nil:
			return err
		case facts == nil && m.size <= m.text.piece.end():
			return m.findInRecord(m.next.offset, true)
		case facts == nil:
			return nil
		}
		if facts.startsRecord.matched {
			if err := m.findInRecord(m.next.offset, true); err != nil {
				return err
			}
			matcher.Reset(m.text, m.next.offset)
		} else { // an empty match at its start may have been found with the line before
			facts.main.matched, _ = m.touches(end.offset)
		}
		if err := a.takeLine(facts, end); err != nil {
			return err
		}
		if err := m.findInRecord(end.offset, false); err != nil {
			return err
		}
		if matcher.Settled() >= end.offset { // or else the matches in these lines are not all known
			if err := a.deal(a.verdict(false), false); err != nil {
				return err
			}
		}
		m.moveTo(end)
	}
}

// findInRecord queues the matches that the record under way has up to an offset.
func (m *multiline) findInRecord(end int64, last bool) error {
	unit := &m.assembler.unit
	if !unit.open || unit.excluded && !m.selector.wantsLines {
		m.search.matcher.Reset(m.text, min(end, m.size))
		return nil
	}
	m.feed(end, last)
	for {
		entry, err := m.search.next()
		if entry == nil {
			return m.atLine(unit.firstLine, err)
		}
		m.queue.push(entry)
		unit.main.matched = unit.main.matched || entry[0].Start < end
	}
}
