package pipeline

import (
	"io/fs"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
)

// stages are the parts of the pipeline that all workers share.
type stages struct {
	forbidden  fs.FileInfo // a file that must not be read
	filter     filefilter.Filter
	decoding   decode.Options
	searcher   *stage.Searcher // nil if no line is wanted
	last       *lastFinder     // nil unless only the end of a file is
	index      *sharedIndex    // nil if none is to be used
	terminator byte

	bytePattern bool // see [Config.PatternIsNotUTF8]
	following   bool // whether files are
	framing     bool // whether the NULs of a framed input end its lines
	firstAnswer bool // whether one selected line ends the run

	outcome *outcome
	meter   *meter

	// These are set when the run is executed.
	life  *lifetime
	waits *waits
}

func newStages(p *Plan) *stages {
	s := &stages{
		forbidden:   p.forbiddenInput(),
		decoding:    p.Inputs.Decoding,
		terminator:  p.Inputs.Terminator,
		bytePattern: p.PatternIsNotUTF8,
		following:   p.Follow != source.FollowNothing,
		framing:     p.Select.Binary != stage.BinaryIsText,
		firstAnswer: p.report == output.FirstAnswer,
		outcome:     newOutcome(p.Output.CountMatches),
		meter:       newMeter(p.Progress),
	}
	s.filter = filefilter.Filter{Rules: &p.Files, Skipped: s.outcome.skip}
	if !p.SelectsNothing() {
		s.searcher = stage.New(p.Pattern, p.Select)
	}
	s.index = newSharedIndex(p, s.searcher)
	if lines := p.last(); lines > 0 {
		s.last = &lastFinder{searcher: s.searcher, lines: lines}
	}
	return s
}

func (s *stages) isPlain(head []byte) bool { return !s.decoding.Needed(head) }
