package update

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

const (
	// A log gets no times unless their format can be learnt from its first maxHead bytes, and from maxPreview of the rest.
	maxHead    = 256 << 10
	maxPreview = 4 << 20

	// A date without a year keeps the one that it was given until the log's last change is nearly a year later.
	yearKept = 363 * 24 * 60 * 60
)

var errLongPreview = errors.New("the times depend on too much of the log")

// A timeReading is how an update reads times: as a search would whose window has them all.
type timeReading struct {
	plan    logs.Plan
	options uint64 // see [store.Record.TimeOptions]
}

func (t *timeReading) resolve(opts *index.TimeOptions) (err error) {
	t.options = opts.Sum()
	t.plan = logs.Plan{Needs: logs.Times, Terminator: '\n'}
	t.plan.Stamps = stamp.Options{Zone: cmp.Or(opts.Zone, time.Local), Since: time.Time{}.Add(time.Second)}
	if opts.TimeField != "" {
		t.plan.TakeTimesFrom(opts.TimeField)
	}
	if opts.Layout != "" {
		t.plan.Stamps.Layout, err = stamp.ParseLayout(opts.Layout)
	}
	return cmp.Or(err, t.plan.UseFormats(opts.Format, opts.Parse))
}

// A logFormat is what the first lines of a text have shown.
type logFormat struct {
	runtime     format.Runtime
	fingerprint uint64 // zero if it gets no times

	learnt *logs.Format
	source logs.Source
}

// learn takes the start of a text, and all of it if that is a file.
func (t *timeReading) learn(head []byte, file *io.SectionReader, modified time.Time) *logFormat {
	head = head[:bytes.LastIndexByte(head, '\n')+1]
	f := &logFormat{runtime: runtimeOf(head), source: logs.Source{Changed: modified, Seen: logs.NewSeen(&t.plan)}}
	source := f.source
	if file != nil {
		preview := io.NewSectionReader(&limitedFile{file: file, left: maxPreview}, 0, file.Size())
		source.File = func() (*io.SectionReader, error) { return preview, nil }
	} else {
		source.After = func(int64) (io.Reader, error) { return nil, errLongPreview }
	}
	log := logs.NewReader(&t.plan)
	log.Reset(source)
	defer log.Close()
	var number, next int64
	for line := range bytes.Lines(head) {
		number++
		next += int64(len(line))
		if _, err := log.Read(line[:len(line)-1], number, next); err != nil {
			break
		}
		log.Entry()
		if !log.Learning() {
			f.learnt = log.Learnt()
			f.fingerprint = stamp.Fingerprint(log.Stamps())
			break
		}
	}
	return f
}

// runtimeOf tells by the first line that is no comment, as a search does.
func runtimeOf(head []byte) format.Runtime {
	for line := range bytes.Lines(head) {
		if len(line) > 2 && line[0] != '#' {
			return format.RuntimeOf(line[:len(line)-1])
		}
	}
	return format.NoRuntime
}

// A limitedFile fails once so much has been read of it.
type limitedFile struct {
	file io.ReaderAt
	left int
}

func (f *limitedFile) ReadAt(p []byte, offset int64) (int, error) {
	f.left -= len(p)
	if f.left < 0 {
		return 0, errLongPreview
	}
	return f.file.ReadAt(p, offset)
}

// readTimes has a reader fill in those of a block, whose whole lines are given.
func (f *logFormat) readTimes(log *logs.Reader, lines []byte, b *store.Block) {
	log.Adopt(f.learnt, f.source)
	stamps, first := log.Stamps(), true
	for line := range bytes.Lines(lines) {
		s, basis := stamp.Survey(stamps, line[:len(line)-1])
		if s.Doubt != nil {
			b.Flags |= store.Doubtful
		}
		if basis == stamp.OnSearch || s.Doubt != nil && s.Doubt.Fatal() {
			b.Flags |= store.Untimed
		}
		if s.Known {
			addTime(b, s.Unix(), basis)
		} else if first {
			b.Flags |= store.Inherits
		}
		first = false
	}
}

func addTime(b *store.Block, seconds int64, basis stamp.Basis) {
	if b.Flags&store.Stamped == 0 {
		b.Flags |= store.Stamped
		b.First = seconds
		b.Last = seconds
	}
	b.First = min(b.First, seconds)
	b.Last = max(b.Last, seconds)
	if expires := seconds + yearKept; basis == stamp.OnYear && (b.Expires == 0 || expires < b.Expires) {
		b.Expires = expires
	}
}
