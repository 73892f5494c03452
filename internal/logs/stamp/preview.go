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
	if r.dater.file {
		return r.vote.unsettled() != nil || r.dater.watchesDays(&r.vote) || r.dater.end.pending() || r.dater.sequence.wantsPreview()
	}
	return s.Doubt != nil && s.Doubt.Fatal() && r.vote.unsettled() != nil
}

// InferFromStream reads the lines that follow until they settle the order of day and month.
func (r *Reader) InferFromStream(rest io.Reader, terminator byte) error {
	s := previewer{reader: r, terminator: terminator, line: r.lines}
	err := s.read(rest, true)
	s.conclude()
	return err
}

// InferFromFile looks at a whole file.
func (r *Reader) InferFromFile(file *io.SectionReader, terminator byte) (err error) {
	s := previewer{reader: r, terminator: terminator}
	if r.dater.end.pending() {
		err = s.checkEnd(file)
	}
	if err == nil {
		err = s.readDates(file)
	}
	if err == nil && r.dater.sequence.wantsPreview() {
		err = (&stepSearch{reader: r, file: file, terminator: terminator}).run()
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

// readDates settles the order of day and month, and counts the days. A large file is sampled, and read
// through only if no order is likely by then.
func (s *previewer) readDates(file *io.SectionReader) (err error) {
	r := s.reader
	if r.vote.unsettled() == nil && !r.dater.watchesDays(&r.vote) {
		return nil
	}
	resume := r.dater.days.last
	defer func() { r.dater.days.last = resume }()
	s.rewind()
	sampled := file.Size() > sampleCount*sampleSize
	if sampled {
		err = s.sample(file)
	}
	if !sampled || s.open() || r.dater.days.wentBack > 0 { // the last for the number of the line
		r.dater.days = dayWatch{}
		s.rewind()
		err = errors.Join(err, s.read(io.NewSectionReader(file, 0, file.Size()), true))
	}
	s.conclude()
	if r.dater.watchesDays(&r.vote) {
		r.dater.days.endPreview()
	}
	return err
}

func (s *previewer) rewind() {
	s.line = 0
	s.reader.dater.days.last = time.Time{}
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
	c := s.reader.vote.unsettled()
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
	for r.vote.unsettled() != nil || r.dater.watchesDays(&r.vote) {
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
		r.dater.observe(&m, &r.vote, s.line, !r.learnt)
		if s.examples[m.kind] == nil {
			s.examples[m.kind] = append([]byte(nil), line...)
		}
	}
}

func (s *previewer) conclude() {
	r := s.reader
	for c := r.vote.unsettled(); c != nil; c = r.vote.unsettled() {
		var example match
		if _, _, found := r.find(s.examples[c.kind], &example, false); found {
			c.conclude(&example)
		} else {
			c.order.conclude()
		}
	}
}
