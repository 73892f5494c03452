package stamp

import "fmt"

// A kind is a format in a place.
type kind struct {
	format     *format
	place      place
	name       uint64 // a hash of that of a guessed field
	prose      bool   // whether words of a message come before it
	loose      bool   // whether it is in a field among other words
	indented   bool
	digitsOnly bool // whether it might be any number
	errorLabel bool // whether it follows a word such as Error:, as a date in an error's message may
	body       bool // whether it is in JSON that may be part of a message, in a log of text
	tagged     bool // whether it follows only tags, in the log of one of several containers
}

// reliable reports whether text seldom looks like such a timestamp by chance.
func (k kind) reliable() bool {
	switch {
	case k.indented, k.digitsOnly, k.errorLabel, k.body:
		return false
	case k.tagged:
		return true
	case k.place == field:
		return !k.prose
	}
	return k.format.distinct && k.place == inside || k.place <= afterLevel && k.format != &timeAlone
}

// A candidate is a kind of timestamp that the log may turn out to have.
type candidate struct {
	kind
	votes     int
	words     int     // the most words that came before one of its timestamps
	columns   columns // of the first
	firstLine int64   // from 1
	doubt     *Doubt
	order     orderEvidence
}

// score weighs the votes. The likelier other text is to look like this kind of
// timestamp by chance, the less a vote counts.
func (c *candidate) score() int {
	switch {
	case c.reliable():
		return 8 * c.votes
	case c.prose && c.place != field, c.loose, c.body, c.indented, c.digitsOnly && c.place != leading:
		return c.votes
	}
	return 3 * c.votes
}

// accepts reports whether a timestamp is like the candidate's. What goes before a timestamp
// varies, but less than a message does.
func (c *candidate) accepts(m *match) bool {
	switch {
	case m.indented && !c.indented, m.errorLabel && !c.errorLabel && c.place != inside:
		return false
	case m.place >= field:
		return m.place == c.place && m.name == c.name && (c.prose || !m.prose)
	case m.format != c.format:
		return false
	case c.sharesColumn(m):
		return true
	}
	if c.format.bareNumber { // a column before it may be empty, or hold any word
		return m.before.words <= 2*c.words+1 && (c.place != leading || !m.prose)
	}
	return m.place == leading || c.place != leading && c.place < field && (c.prose || !m.prose) && m.before.words <= 2*c.words
}

// sharesColumn reports whether a timestamp follows words of the same form as the candidate's do. A host or a
// protocol before it may look like a name in one line, as web1 does, and like prose in the next.
func (c *candidate) sharesColumn(m *match) bool {
	other := c.kind
	other.prose = m.prose
	return m.kind == other && m.place == inside && m.before.columns() == c.columns && !m.before.quoted && !m.before.endsInPreposition()
}

// conclude settles the order of day and month.
func (c *candidate) conclude(example *match) {
	if c.order.conclude() && c.doubt == nil {
		c.doubt = &Doubt{Cause: GuessedOrder, text: "the order of day and month is a guess, from days that follow each other"}
		c.doubt.Layouts = []Layout{example.layoutIn(c.order.possible)}
	}
}

// A vote finds the kind of timestamp that a log has. It keeps a date in a banner from
// deciding for the whole log.
type vote struct {
	candidates []candidate // the one in the lead comes first

	labelled   *format // of the timestamps that follow a label such as INFO:, if any do
	passedOver int64   // the first line of JSON that did not count, if such lines have since taken the lead
}

func (v *vote) leader() *candidate {
	if len(v.candidates) == 0 {
		return nil
	}
	return &v.candidates[0]
}

// mayStartWithLevel reports whether the log's entries do, for all that is known.
func (v *vote) mayStartWithLevel() bool {
	leader := v.leader()
	return leader == nil || leader.place == afterLevel || leader.place == inside
}

// candidateFor returns the one that a timestamp votes for, or nil.
func (v *vote) candidateFor(m *match) *candidate {
	for i := range v.candidates {
		if v.candidates[i].kind == m.kind || v.candidates[i].sharesColumn(m) {
			return &v.candidates[i]
		}
	}
	return nil
}

// add counts a timestamp for its kind.
func (v *vote) add(m *match, line int64) {
	if v.candidateFor(m) == nil {
		fresh := candidate{kind: m.kind, columns: m.before.columns(), firstLine: line}
		if m.format.orders != 0 {
			fresh.order = newOrderEvidence(m)
		}
		v.candidates = append(v.candidates, fresh)
	}
	c, leader := v.candidateFor(m), v.leader()
	c.votes++
	c.words = max(c.words, m.before.words)
	if c.doubt == nil {
		c.doubt = doubtOfKind(m)
	}
	if m.place == afterLevel && m.before.colon && !m.errorLabel {
		v.labelled = m.format
	}
	if c.score() > leader.score() {
		if c.body && c.votes > 1 {
			v.passedOver = c.firstLine
		}
		*c, *leader = *leader, *c
	}
}

// counts reports whether a match is its line's timestamp.
func (v *vote) counts(m *match) bool {
	return m.reliable() || m.errorLabel && m.format == v.labelled || len(v.candidates) > 0 && v.leader().accepts(m)
}

// doubtOfKind returns what must be said if a log's times are all taken from such timestamps.
func doubtOfKind(m *match) *Doubt {
	switch {
	case m.place == guessedField && (m.otherCandidates || isOtherTime(m.fieldName)):
		return guessedFrom(m.fieldName)
	case m.place == inside && !m.format.distinct && m.before.sentence() && (!m.digitsOnly || m.before.numbers == 0):
		return fromMessage
	}
	return nil
}

func guessedFrom(name []byte) *Doubt {
	return &Doubt{Cause: GuessedField, text: fmt.Sprintf("the time was taken from the field %.40q, which may hold another", name)}
}

// unsettled returns a candidate that counts and whose order is still to be learnt, or nil.
func (v *vote) unsettled() *candidate {
	for i := range v.candidates {
		if c := &v.candidates[i]; c.format.orders != 0 && !c.order.settled && (i == 0 || c.reliable()) {
			return c
		}
	}
	return nil
}
