package patch

import (
	"cmp"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// usualContext is that of diff -u.
const usualContext = 3

// A sink turns the selected lines of one file after another into changes.
type sink struct {
	out      *output.Writer
	opts     *output.Options
	root     func() (string, error) // that paths start from
	printer  *printer
	replacer *output.Replacer
	matches  output.MatchCounter

	in     *input.Input
	mark   int64  // the size of a byte-order mark, which the offsets of lines do not count
	target target // without a path until a line is selected
	failed bool   // whether the search has been given an error, which it reports
	diff   diff

	// The change under way. It goes on while its last line has lost its end.
	changing bool
	from     blocks.Position
	to       int64
	replaced spool.Spool // what those lines become
	view     text        // of that
}

func newSink(w *output.Writer, opts *output.Options, root func() (string, error), p *printer) *sink {
	s := &sink{out: w, opts: opts, root: root, printer: p, diff: diff{context: usualContext, escape: opts.Format.Escape}}
	if opts.Context != nil {
		s.diff.context = *opts.Context
	}
	s.replacer = output.NewReplacer(&s.replaced, &opts.Format)
	return s
}

// Begin implements [output.Sink].
func (s *sink) Begin(in *input.Input) {
	s.in = in
	if in.File != nil {
		s.mark, _ = in.File.Seek(0, io.SeekCurrent) // if that fails, no line is found in its place
	}
}

// Lines implements [output.Sink].
func (s *sink) Lines() stage.Sink {
	return stage.Sink{Line: func(line *delivery.Line) error {
		err := s.line(line)
		s.failed = err != nil
		return err
	}}
}

func (s *sink) line(line *delivery.Line) error {
	if s.opts.CountMatches {
		s.matches.Count(line)
	}
	if s.target.path == "" {
		if err := s.openFile(); err != nil {
			return err
		}
	}
	start := s.mark + line.Offset
	end, err := s.findInFile(line, start)
	if err != nil {
		return cmp.Or(s.diff.failure(), err)
	}
	if s.changing && start != s.to {
		s.joinNextLine()
	}
	if !s.changing {
		s.beginChange(line)
	}
	s.to = end
	if err := s.replacer.Print(line); err != nil {
		return err
	}
	switch size := s.replaced.Len(); {
	case !line.Terminated:
		s.endChange(size - 1) // without the terminator that printing has added
	case s.lookAt(size).isLineStart(size):
		s.endChange(size)
	}
	return s.diff.failure()
}

func (s *sink) openFile() error {
	root, err := s.root()
	if err != nil {
		return err
	}
	s.target, err = targetOf(s.in, root)
	s.diff.file.Open(s.in.File, 0, s.target.size)
	return err
}

// findInFile makes sure that the file has a line at an offset, and returns the offset after it.
func (s *sink) findInFile(line *delivery.Line, start int64) (end int64, _ error) {
	file := &s.diff.file
	for end = start; end < start+line.Len(); {
		part := line.From(end - start)
		if len(part) == 0 || !file.has(end, part) {
			return 0, errChanged
		}
		end += int64(len(part))
	}
	switch {
	case !line.Terminated && end == file.Len():
		return end, nil
	case line.Terminated && file.has(end, []byte{'\n'}):
		return end + 1, nil
	case file.has(end, []byte{0}): // which ends a line of binary input
		return 0, errBinary
	}
	return 0, errChanged
}

// beginChange takes a byte-order mark as a part of the first line, as the tools do.
func (s *sink) beginChange(line *delivery.Line) {
	s.changing = true
	s.from = blocks.Position{Offset: s.mark + line.Offset, Line: line.Number - 1}
	if line.Offset == 0 {
		s.from.Offset = 0
		s.keep(0, s.mark)
	}
}

// keep adds some of the file to what the change makes.
func (s *sink) keep(from, to int64) {
	for part := s.diff.file.part(from, to); len(part) > 0; part = s.diff.file.part(from, to) {
		s.diff.write(&s.replaced, part)
		from += int64(len(part))
	}
}

// joinNextLine ends a change whose last line has lost its end. The line after it, if any, goes on with that.
func (s *sink) joinNextLine() {
	end := s.diff.file.nextLine(s.to)
	s.keep(s.to, end)
	s.to = end
	s.endChange(s.replaced.Len())
}

// lookAt returns so much of what the change makes.
func (s *sink) lookAt(size int64) *text {
	s.view.Open(&s.replaced, 0, size)
	return &s.view
}

func (s *sink) endChange(size int64) {
	s.diff.replace(s.from, s.to, passage{s.lookAt(size), 0, size})
	s.diff.err = cmp.Or(s.diff.err, s.view.Err())
	s.replaced.Reset()
	s.changing = false
}

// End implements [output.Sink].
func (s *sink) End(result stage.Result) output.Tally {
	if s.target.path != "" && !s.failed {
		if err := s.finish(result); err != nil {
			s.out.Report(output.Message{Input: s.in.Name, Err: err, Failure: true})
		}
	}
	s.target = target{}
	s.failed = false
	s.changing = false
	s.replaced.Reset()
	s.diff.reset()
	return s.matches.TakeTally(result)
}

// finish prints the patch of a file that has had a selected line.
func (s *sink) finish(result stage.Result) error {
	if result.Binary {
		return errBinary
	}
	if s.changing {
		s.joinNextLine()
	}
	s.diff.endHunk()
	if err := s.diff.failure(); err != nil || s.diff.hunks.Len() == 0 {
		return err
	}
	return s.printer.print(s.out, s.target, &s.diff.hunks)
}
