package stamp

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// An endWatch compares the last timestamp of a file without years with the file's time. If it is
// later, the log is in another zone than it is read in, and its earlier times are wrong as well.
type endWatch struct {
	wanted, done bool
	ahead        bool
}

func (w *endWatch) pending() bool { return w.wanted && !w.done }

// checkEnd also keeps the last line of a log without dates on the day of the file's time.
func (s *previewer) checkEnd(file *io.SectionReader) error {
	r := s.reader
	r.dater.end.done = true
	tail := make([]byte, min(file.Size(), sampleSize))
	n, err := file.ReadAt(tail, file.Size()-int64(len(tail)))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	lines := bytes.Split(tail[:n], []byte{s.terminator})
	if int64(len(tail)) < file.Size() {
		lines = lines[1:] // which may not be whole
	}
	for _, line := range slices.Backward(lines) {
		var m match
		if _, _, found := r.find(line, &m, false); found && r.vote.counts(&m) {
			r.dater.compareEnd(&m, &r.vote)
			break
		}
	}
	return nil
}

func (d *dater) compareEnd(last *match, v *vote) {
	k := &d.calendar
	k.setLead(k.leadOfUTC())
	s := d.byCalendar(last, v)
	k.setLead(0)
	d.end.ahead = s.Doubt == aheadOfChange
	if !d.end.ahead || last.format.orders != 0 || !last.dateless() {
		return
	}
	k.setLead(s.Sub(k.latest()) + clockSkew)
	// The line that was read before this may have gone back a day.
	if next := d.days.last.In(k.zone).AddDate(0, 0, 1); !d.days.last.IsZero() && next.Sub(s.Time) <= clockSkew {
		d.days.last = next
	}
}
