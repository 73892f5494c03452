package stamp

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"time"
)

const (
	// Two timestamps are close if they are within closeTimes, and within partSize or one of mostParts of a file.
	closeTimes = 2 * day
	partSize   = 256 << 10
	mostParts  = 16

	// After fineProbes, times within maxRotation pass for close. After
	// maxProbes, the file is read through.
	fineProbes = 64
	maxProbes  = 4096

	probeSize = 4 << 10
	shortLine = 128
)

// A stepSearch looks in a file for the steps that a [sequence] settles. It bisects the file wherever two times are far
// apart or have a repeated hour between them, and reads it through only if that finds something, or if it is tiny.
type stepSearch struct {
	reader     *Reader
	file       *io.SectionReader
	terminator byte
	buffered   *bufio.Reader
	probes     int
	err        error
}

// A probe is a line with a timestamp, and the time that a calendar gives it.
type probe struct {
	match
	time       time.Time
	start, end int64
	line       int64 // from 1 where the reading began
}

func (s *stepSearch) run() error {
	q := &s.reader.dater.sequence
	q.previewed = true
	s.buffered = bufio.NewReaderSize(nil, probeSize)
	if s.file.Size() > probeSize/2 {
		first, ok := s.first(0, s.file.Size())
		last := s.last()
		if !ok || !s.mayHaveStep(span{first.time, last.time}, first.end, last.start, false) {
			return s.err
		}
		s.buffered = bufio.NewReaderSize(nil, 4*MaxReach)
	}
	s.count(q)
	if q.steps > 0 && q.watchesHours { // the hours are in other years than they seemed
		s.count(q)
	}
	return s.err
}

// mayHaveStep takes the times of two lines, and the offsets between which other lines start. Times that are close may
// yet be a year apart, so they are trusted only between two others that are close.
func (s *stepSearch) mayHaveStep(times span, from, to int64, withinClose bool) bool {
	q := &s.reader.dater.sequence
	var (
		r       repeat
		repeats bool
	)
	if q.watchesHours {
		r, repeats = firstRepeat(times.forward(), q.opts)
	}
	near := !repeats && s.areClose(times, to-from)
	switch {
	case repeats && (r.contains(times.from) || r.contains(times.to)), s.probes > maxProbes:
		return true
	case from >= to:
		return q.watchesYears && times.length() < -maxRotation
	case near && withinClose:
		return false
	}
	middle := from + (to-from)*382/1000 // off centre, or the halves of two whole years would look alike
	if to-from < 2*shortLine {
		middle = from
	}
	p, ok := s.first(middle, to)
	if !ok {
		return s.mayHaveStep(times, from, middle, withinClose)
	}
	return s.mayHaveStep(span{times.from, p.time}, from, middle, near) || s.mayHaveStep(span{p.time, times.to}, p.end, to, near)
}

func (s *stepSearch) areClose(times span, size int64) bool {
	if size > max(s.file.Size()/mostParts, partSize) {
		return false
	}
	distance := times.length().Abs()
	return !s.reader.dater.sequence.watchesYears || distance <= closeTimes || s.probes > fineProbes && distance <= maxRotation
}

// count follows all the lines, and leaves the sequence at the line that it was at.
func (s *stepSearch) count(q *sequence) {
	k := &s.reader.dater.calendar
	trial := *q
	trial.years = yearCounter{}
	trial.hours = hourTracker{}
	var lastOfYears, lastOfHours int64
	for p := range s.timestamps(0, s.file.Size()) {
		steps := trial.years.steps
		trial.line = p.line
		trial.follow(&p.match, p.time, k)
		if trial.years.steps != steps {
			lastOfYears = p.line
		}
		if trial.hours.stepped {
			lastOfHours = p.line
		}
		if p.line <= q.line {
			q.years = trial.years
			q.hours = trial.hours
		}
	}
	q.steps, q.unsure = trial.years.conclude(k.latest())
	q.until = lastOfHours
	if q.steps > 0 {
		q.until = max(q.until, lastOfYears)
	}
}

func (s *stepSearch) first(from, to int64) (_ probe, ok bool) {
	s.probes++
	for p := range s.timestamps(from, to) {
		return *p, true
	}
	return probe{}, false
}

func (s *stepSearch) last() (last probe) {
	for to, size := s.file.Size(), int64(shortLine); to > 0 && last.end == 0; to, size = to-size, 2*size {
		for p := range s.timestamps(max(to-size, 0), to) {
			last = *p
		}
	}
	return last
}

// timestamps yields those of the lines that start at the offset from or after, and before to.
func (s *stepSearch) timestamps(from, to int64) iter.Seq[*probe] {
	return func(yield func(*probe) bool) {
		r := s.reader
		p := probe{end: max(from-1, 0)}
		s.buffered.Reset(io.NewSectionReader(s.file, p.end, s.file.Size()-p.end))
		for whole := from == 0; p.end < to && s.err == nil; {
			part, err := s.buffered.ReadSlice(s.terminator)
			p.start = p.end
			p.end += int64(len(part))
			if err == nil {
				part = part[:len(part)-1]
			}
			if whole {
				p.line++
				p.match = match{}
				if _, _, found := r.find(part, &p.match, false); found && r.vote.counts(&p.match) {
					stamp := r.dater.byCalendar(&p.match, &r.vote)
					p.time = stamp.Time
					if stamp.Known && !yield(&p) {
						return
					}
				}
			}
			whole = err == nil
			if errors.Is(err, io.EOF) {
				return
			}
			if !whole && !errors.Is(err, bufio.ErrBufferFull) {
				s.err = err
			}
		}
	}
}
