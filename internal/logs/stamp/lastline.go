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
func (r *Reader) checkEnd(file *io.SectionReader, terminator byte) error {
	r.end.done = true
	tail := make([]byte, min(file.Size(), sampleSize))
	n, err := file.ReadAt(tail, file.Size()-int64(len(tail)))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	lines := bytes.Split(tail[:n], []byte{terminator})
	if int64(len(tail)) < file.Size() {
		lines = lines[1:] // which may not be whole
	}
	for _, line := range slices.Backward(lines) {
		var m match
		if _, _, found := r.find(line, &m, false); found && r.vote.counts(&m) {
			r.compareEnd(&m)
			break
		}
	}
	return nil
}

func (r *Reader) compareEnd(last *match) {
	k := &r.calendar
	k.setLead(k.leadOfUTC())
	s := r.resolve(last)
	k.setLead(0)
	r.end.ahead = s.Doubt == aheadOfChange
	if !r.end.ahead || last.format.orders != 0 || !last.dateless() {
		return
	}
	k.setLead(s.Sub(k.latest()) + clockSkew)
	// The line that was read before this may have gone back a day.
	if next := r.days.last.In(k.zone).AddDate(0, 0, 1); !r.days.last.IsZero() && next.Sub(s.Time) <= clockSkew {
		r.days.last = next
	}
}
