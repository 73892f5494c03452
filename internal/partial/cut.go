package partial

import (
	"errors"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
)

// isAboutWholeInput reports whether a warning says what no line of an input has. Of an input
// that is cut between shards, each can only say that of its own part.
func isAboutWholeInput(err error) bool {
	_, noFields := errors.AsType[*logs.NoFieldsError](err)
	return noFields || errors.Is(err, logs.ErrNoLevels) || errors.Is(err, logs.ErrNoStatedLevels) || errors.Is(err, logs.ErrNoHeader)
}

// A cutSink tells a writer where the messages about a cut input start and end.
type cutSink struct {
	output.Sink
	out    *output.Writer
	writer *Writer
	cut    string // the name of the present input, if it is
}

func (s *cutSink) Begin(in *input.Input) {
	s.cut = ""
	if in.Part != (input.Part{}) {
		s.cut = in.Name
		s.out.InOrder(func() error {
			s.writer.inCutInput = true
			return nil
		})
	}
	s.Sink.Begin(in)
}

func (s *cutSink) End(result stage.Result) output.Tally {
	tally := s.Sink.End(result)
	if name := s.cut; name != "" {
		s.out.InOrder(func() error {
			s.writer.endCutInput(name, result.Selected > 0)
			return nil
		})
	}
	return tally
}
