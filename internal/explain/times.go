package explain

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/walk"
)

// maxSample is how much of a sample line is shown.
const maxSample = 200

// Times writes how the timestamps of an operand are read: of a file, or of each file of a
// tree. It leaves alone what could not be read again.
func (p Page) Times(c *pipeline.Plan, operand source.Info) {
	query := c.Select.Query
	if query == nil || !c.ReadsTimes() && (!query.Records || query.RecordStart != nil) {
		return
	}
	if operand.File != nil {
		p.timesOf(c, operand.File)
	}
	if !operand.IsPath {
		return
	}
	opts := walk.Options{Threads: 1, Flat: !c.Recursive(), FollowLinks: c.Files.FollowLinks, Filter: &filefilter.Filter{Rules: &c.Files}}
	var visit walk.Visit = func(_ context.Context, entry *walk.Entry) error {
		if entry.Err != nil || !entry.Type.IsRegular() {
			return nil //nolint:nilerr // the search itself reports that
		}
		if !entry.Root {
			p.Input(entry.Path, "a file of that directory")
		}
		if file, err := os.Open(entry.Path); err == nil {
			p.timesOf(c, file)
			file.Close()
		}
		return nil
	}
	_ = walk.Run(context.Background(), []string{operand.Name}, opts, io.Discard, func(*walk.Output) walk.Visit { return visit })
}

func (p Page) timesOf(c *pipeline.Plan, file *os.File) {
	info, err := file.Stat()
	origin, unseekable := file.Seek(0, io.SeekCurrent)
	if err != nil || unseekable != nil || !info.Mode().IsRegular() {
		return
	}
	section := io.NewSectionReader(file, origin, info.Size()-origin)
	decoding := c.Inputs.Decoding
	content, err := decoding.Open(&input.Input{ReadCloser: io.NopCloser(section)})
	if err != nil {
		return
	}
	defer content.Close()
	if content.Archive != nil {
		return
	}
	q := c.Select.Query
	layout, _ := stamp.ParseLayout(q.Layout) // without one, it is empty
	l := learner{terminator: c.Pattern.Terminator(), text: bufio.NewReaderSize(content, stamp.MaxReach)}
	opts := &stamp.Options{Layout: layout, Field: q.TimeField, Zone: cmp.Or(q.Zone, time.Local), Since: q.Since, Until: q.Until, Exact: true}
	if content.Verbatim {
		l.file = io.NewSectionReader(section, int64(content.Skipped), section.Size()-int64(content.Skipped))
	}
	l.reader.Reset(opts, stamp.Source{Changed: info.ModTime(), File: l.file != nil})
	if err := l.learn(); err != nil {
		p.field("  times", "cannot be read: "+err.Error())
		return
	}
	p.sample(&l)
}

func (p Page) sample(l *learner) {
	for _, line := range l.stamped {
		format, ok := l.reader.Describe(line.text)
		if !ok {
			continue
		}
		text := bytes.TrimRight(line.text[:min(len(line.text), maxSample)], "\r")
		p.field("  times", string(output.AppendEscaped(nil, format)))
		p.field("  sample", fmt.Sprintf("line %d: %s", line.number, output.AppendEscaped(nil, string(text))))
		if !l.reader.Undecided() {
			p.field("  read as", line.time(&l.reader).Format(time.RFC3339Nano))
		}
		break
	}
	if doubt, number := l.reader.Doubt(); doubt != nil {
		l.noteDoubt(doubt, number)
	}
	if l.doubt != "" {
		p.field("  doubt", l.doubt)
	}
}

// A learner has a reader learn the format of a log's timestamps, as a search would.
type learner struct {
	reader     stamp.Reader
	text       *bufio.Reader
	file       *io.SectionReader // the same text, if it needs no decoding
	terminator byte
	stamped    []sampleLine
	doubt      string // the first
}

type sampleLine struct {
	number int64
	text   []byte
	stamp  stamp.Stamp
}

// time takes in what the reader has learnt since it read the line.
func (s *sampleLine) time(r *stamp.Reader) time.Time {
	if again := r.Look(s.text); again.Known {
		return again.Time
	}
	return s.stamp.Time
}

func (l *learner) noteDoubt(doubt *stamp.Doubt, number int64) {
	l.doubt = cmp.Or(l.doubt, fmt.Sprintf("line %d: %v", number, doubt))
}

func (l *learner) learn() error {
	for number := int64(1); !l.reader.Learnt(); number++ {
		line, readErr := l.readLine()
		if readErr != nil && len(line) == 0 {
			break
		}
		s, err := l.reader.Read(line)
		if err == nil && l.reader.WantsSurvey(s) && l.file != nil {
			err = l.reader.SurveyFile(l.file, l.terminator)
			s = l.reader.Look(line)
		}
		if err != nil {
			return err
		}
		if s.Known {
			l.stamped = append(l.stamped, sampleLine{number, line, s})
		}
		if s.Doubt != nil && !s.Doubt.Fatal() {
			l.noteDoubt(s.Doubt, number)
		}
	}
	if l.file == nil && l.reader.Undecided() {
		return l.reader.SurveyStream(l.text, l.terminator)
	}
	return l.reader.Err()
}

// readLine returns a copy of as much of the next line as a timestamp can be in.
func (l *learner) readLine() ([]byte, error) {
	part, err := l.text.ReadSlice(l.terminator)
	line := bytes.Clone(bytes.TrimSuffix(part, []byte{l.terminator}))
	for errors.Is(err, bufio.ErrBufferFull) {
		_, err = l.text.ReadSlice(l.terminator)
	}
	return line, err
}
