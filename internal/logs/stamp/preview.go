package stamp

import (
	"bufio"
	"errors"
	"io"
	"time"
)

const (
	// A file of more than sampleCount times sampleSize is first previewed by so many samples.
	sampleCount = 128
	sampleSize  = 8 << 10
)

// unsettled returns a candidate that counts and whose order is still to be learnt, or nil.
func (r *Reader) unsettled() *candidate {
	for i := range r.vote.candidates {
		if c := &r.vote.candidates[i]; c.format.orders != 0 && !c.order.settled && (i == 0 || c.reliable()) {
			return c
		}
	}
	return nil
}

// observe learns from a timestamp that counts.
func (r *Reader) observe(m *match) {
	if !r.learnt && m.year == 0 && m.format.orders != anyOrder && !m.hasZone() {
		r.end.wanted = true
	}
	if m.format == &timeAlone {
		t, _ := r.calendar.resolve(&m.civil)
		r.days.observe(t, r.lines)
	}
	c := r.vote.candidateFor(m)
	if m.format.orders == 0 || c == nil || c.order.settled {
		return
	}
	e := &c.order
	e.observe(m, &r.calendar)
	// A stream is not waited for where there is a likely answer.
	live := r.calendar.changed.IsZero() && e.recent != 0 && e.recent.isOne()
	if !r.source.File && (live || e.possible&e.convention != 0) {
		r.conclude(c, m)
	}
}

func (r *Reader) conclude(c *candidate, example *match) {
	if c.order.conclude() && c.doubt == nil {
		c.doubt = &Doubt{Cause: GuessedOrder, text: "the order of day and month is a guess, from days that follow each other"}
		c.doubt.Layouts = []Layout{example.layoutIn(c.order.possible)}
	}
}

// resolveOrder reads a date whose order is not written. If several remain, they may all do.
func (r *Reader) resolveOrder(m *match) (s Stamp) {
	possible := m.format.readings(&m.civil)
	if c := r.vote.candidateFor(m); c != nil {
		possible &= c.order.possible
	} else if leader := r.vote.leader(); leader != nil && leader.format == m.format {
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
		t, doubt := r.calendar.resolve(&c)
		if !s.Known {
			s = Stamp{Time: t, Known: true, Doubt: doubt}
		}
		inside := r.opts.Covers(t)
		agree = agree && inside == r.opts.Covers(s.Time) && (!r.opts.Exact || !inside || t.Equal(s.Time))
	}
	if !agree && r.opts.timed() {
		s.Doubt = &Doubt{Cause: OpenOrder, text: ErrAmbiguous.Error()}
		for _, order := range possible.each() {
			s.Doubt.Layouts = append(s.Doubt.Layouts, m.layoutIn(order))
		}
	}
	return s
}

// Undecided reports whether several orders of day and month remain, so that the log cannot be
// searched by its times.
func (r *Reader) Undecided() bool {
	leader := r.vote.leader()
	return leader != nil && !leader.order.possible.isOne()
}

// WantsLaterLines reports whether later lines should be looked at before a stamp that has just
// been read is used. In a stream, that is only so where it cannot be used without.
func (r *Reader) WantsLaterLines(s Stamp) bool {
	if !s.Known || !r.opts.timed() {
		return false
	}
	if r.source.File {
		return r.unsettled() != nil || r.watchesDays() || r.end.pending()
	}
	return s.Doubt != nil && s.Doubt.Fatal() && r.unsettled() != nil
}

// InferFromStream reads the lines that follow until they settle the order of day and month.
func (r *Reader) InferFromStream(rest io.Reader, terminator byte) error {
	s := previewer{reader: r, terminator: terminator, line: r.lines}
	err := s.read(rest, true)
	s.conclude()
	return err
}

// InferFromFile looks at a whole file. A large one is sampled, and read through only if no
// order of day and month is likely by then.
func (r *Reader) InferFromFile(file *io.SectionReader, terminator byte) (err error) {
	if r.end.pending() {
		if err := r.checkEnd(file, terminator); err != nil {
			return err
		}
	}
	if r.unsettled() == nil && !r.watchesDays() {
		return nil
	}
	s := previewer{reader: r, terminator: terminator}
	resume := r.days.last
	defer func() { r.days.last = resume }()
	s.rewind()
	sampled := file.Size() > sampleCount*sampleSize
	if sampled {
		err = s.sample(file)
	}
	if !sampled || s.open() || r.days.wentBack > 0 { // the last for the number of the line
		r.days = dayWatch{}
		s.rewind()
		err = errors.Join(err, s.read(io.NewSectionReader(file, 0, file.Size()), true))
	}
	s.conclude()
	if r.watchesDays() {
		r.days.endPreview()
	}
	return err
}

// A previewer shows a reader lines ahead of their turn.
type previewer struct {
	reader     *Reader
	terminator byte
	buffered   *bufio.Reader
	line       int64
	examples   map[kind][]byte // a timestamp of each kind
}

func (s *previewer) rewind() {
	s.line = 0
	s.reader.days.last = time.Time{}
	for i := range s.reader.vote.candidates {
		s.reader.vote.candidates[i].order.rewind()
	}
}

func (s *previewer) sample(file *io.SectionReader) error {
	for i := range int64(sampleCount) {
		start := (file.Size() - sampleSize) / (sampleCount - 1) * i
		size := int64(sampleSize)
		if i == sampleCount-1 {
			size = file.Size() - start
		}
		if err := s.read(io.NewSectionReader(file, start, size), i == 0); err != nil {
			return err
		}
	}
	return nil
}

// open reports whether some order would remain open if the preview ended now.
func (s *previewer) open() bool {
	c := s.reader.unsettled()
	if c == nil {
		return false
	}
	trial := c.order
	return trial.conclude() || !trial.possible.isOne()
}

// read observes each line, but for a first one that is not whole.
func (s *previewer) read(text io.Reader, whole bool) error {
	r := s.reader
	if s.buffered == nil {
		s.buffered = bufio.NewReaderSize(nil, 4*MaxReach)
		s.examples = make(map[kind][]byte)
	}
	s.buffered.Reset(text)
	defer func(lines int64) { r.lines = lines }(r.lines)
	for r.unsettled() != nil || r.watchesDays() {
		line, err := s.buffered.ReadSlice(s.terminator)
		if whole {
			s.observe(line)
		}
		whole = err == nil
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && !errors.Is(err, bufio.ErrBufferFull):
			return err
		}
	}
	return nil
}

func (s *previewer) observe(line []byte) {
	s.line++
	var m match
	r := s.reader
	if _, _, found := r.find(line, &m, false); found && r.vote.counts(&m) {
		r.lines = s.line
		r.observe(&m)
		if s.examples[m.kind] == nil {
			s.examples[m.kind] = append([]byte(nil), line...)
		}
	}
}

func (s *previewer) conclude() {
	r := s.reader
	for c := r.unsettled(); c != nil; c = r.unsettled() {
		var example match
		if _, _, found := r.find(s.examples[c.kind], &example, false); found {
			r.conclude(c, &example)
		} else {
			c.order.conclude()
		}
	}
}
