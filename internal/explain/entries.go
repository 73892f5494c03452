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
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/walk"
)

// maxSample is how much of a sample line is shown.
const maxSample = 200

// Entries writes how the entries of an operand are read: of a file, or of each file of a
// tree. It leaves alone what could not be read again.
func (p Page) Entries(c *pipeline.Plan, operand source.Info) {
	if !readsStamps(c) && !c.Select.ReadsEntries() && c.Related == "" {
		return
	}
	if operand.File != nil {
		p.entriesOf(c, operand.Name, operand.File)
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
			p.entriesOf(c, entry.Path, file)
			file.Close()
		}
		return nil
	}
	_ = walk.Run(context.Background(), []string{operand.Name}, opts, io.Discard, func(*walk.Output) walk.Visit { return visit })
}

func readsStamps(c *pipeline.Plan) bool {
	query := c.Select.Query
	return c.ReadsTimes() || query != nil && query.Records && query.RecordStart == nil
}

func (p Page) entriesOf(c *pipeline.Plan, name string, file *os.File) {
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
	opts := c.Select
	opts.Times = readsStamps(c)
	opts.Fields = append(slices.Clip(opts.Fields), "@level")
	searcher := stage.New(c.Pattern, opts)
	if searcher.Err() != nil {
		return
	}
	plan := searcher.Plan()
	l := learner{log: logs.NewReader(plan), terminator: plan.Terminator, text: bufio.NewReaderSize(content, stamp.MaxReach)}
	from := logs.Source{Name: name, Seen: logs.NewSeen(plan), Changed: info.ModTime(), After: l.readAhead}
	if content.Verbatim {
		text := io.NewSectionReader(section, int64(content.Skipped), section.Size()-int64(content.Skipped))
		from.File = func() (*io.SectionReader, error) { return text, nil }
	}
	l.log.Reset(from)
	err = l.learn()
	p.field("  format", string(output.AppendEscaped(nil, l.formats.String())))
	switch {
	case err != nil:
		p.field("  times", "cannot be read: "+err.Error())
	case opts.Times:
		p.sample(&l)
	}
}

func (p Page) sample(l *learner) {
	stamps := l.log.Stamps()
	for _, line := range l.stamped {
		format, ok := stamps.Describe(line.text)
		if !ok {
			continue
		}
		text := bytes.TrimRight(line.text[:min(len(line.text), maxSample)], "\r")
		p.field("  times", string(output.AppendEscaped(nil, format)))
		p.field("  sample", fmt.Sprintf("line %d: %s", line.number, output.AppendEscaped(nil, string(text))))
		if again := stamps.Look(line.text); again.Known { // with what has been learnt since
			line.time = again.Time
		}
		if !stamps.Undecided() {
			p.field("  read as", line.time.Format(time.RFC3339Nano))
		}
		break
	}
	for warning := range l.log.Warnings(true, false) {
		l.noteDoubt(warning.Reason, warning.Line)
	}
	if l.doubt != "" {
		p.field("  doubt", l.doubt)
	}
}

// A learner has a reader learn the format of a log, as a search would.
type learner struct {
	log        *logs.Reader
	text       *bufio.Reader
	terminator byte

	formats formatTally
	stamped []sampleLine
	doubt   string // the first
}

type sampleLine struct {
	number int64
	text   []byte
	time   time.Time
}

func (l *learner) noteDoubt(reason error, number int64) {
	l.doubt = cmp.Or(l.doubt, fmt.Sprintf("line %d: %v", number, reason))
}

// readAhead gives the lines that follow, which are then gone.
func (l *learner) readAhead(int64) (io.Reader, error) { return l.text, nil }

func (l *learner) learn() error {
	stamps := l.log.Stamps()
	for number := int64(1); number <= formatSample || stamps != nil && !stamps.Learnt(); number++ {
		line, readErr := l.readLine()
		if readErr != nil && len(line) == 0 {
			break
		}
		read, err := l.log.Read(line, number, 0)
		if err != nil {
			return err
		}
		if entry := l.log.Entry(); entry != nil && number <= formatSample {
			l.formats.add(entry)
		}
		s := read.Stamp
		if s.Known {
			l.stamped = append(l.stamped, sampleLine{number, line, s.Time})
		}
		if s.Doubt != nil && !s.Doubt.Fatal() {
			l.noteDoubt(s.Doubt, number)
		}
	}
	if stamps != nil && stamps.Undecided() {
		return stamps.InferFromStream(l.text, l.terminator)
	}
	return l.log.Err()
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
