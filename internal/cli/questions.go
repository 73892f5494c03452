package cli

import (
	"cmp"
	"errors"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// checkQuestions refuses what --merge, --fields, --last, --top and --histogram cannot go with.
func (s *settings) checkQuestions() error {
	c := &s.config
	f, report := &c.Output.Format, c.Output.Report
	var (
		merge     = usedFlag{c.Merge, "--merge"}
		fields    = usedFlag{f.Fields != nil, "--fields"}
		last      = usedFlag{c.Output.Last > 0, "--last"}
		top       = usedFlag{c.Top > 0, "--top"}
		histogram = usedFlag{c.Histogram != nil, "--histogram"}

		json    = usedFlag{s.json(), "--json"}
		shard   = usedFlag{c.Shard.Count > 0, "--shard"}
		replace = usedFlag{s.replace != nil, "--replace"}
		context = []usedFlag{
			{s.context.after >= 0, "-A (--after-context)"}, {s.context.before >= 0, "-B (--before-context)"},
			{s.context.around >= 0, "-C (--context)"}, {c.Select.Passthru, "--passthru"},
		}
		reports = []usedFlag{
			{report == output.Count, "-c (--count)"}, {report == output.MatchCount, "--count-matches"},
			{report == output.NameIfSelected, "-l (--files-with-matches)"}, {report == output.NameIfUnselected, "-L (--files-without-match)"},
			{c.ListFiles, "--files"}, json,
		}
	)
	const (
		oneOutput = "each says what is printed"
		allInputs = "it needs all of the input"
	)
	faults := []error{
		merge.refuse("the lines of the inputs are mixed", append(context, json, usedFlag{f.Heading, "--heading"})...),
		merge.refuse(allInputs, shard),
		fields.refuse(oneOutput, json, replace, usedFlag{f.OnlyMatching, "-o (--only-matching)"}, usedFlag{f.EachMatch, "--vimgrep"},
			usedFlag{f.Columns, "--column"}, usedFlag{f.MaxColumns > 0, "--max-columns"}),
		last.refuse("it prints selected lines alone", append(context, usedFlag{report == output.MatchCount, "--count-matches"})...),
		last.refuse("each says which lines are wanted", usedFlag{s.maxCount >= 0, "-m (--max-count)"}, usedFlag{c.Follow == pipeline.FollowNew, "--follow=new"}),
		last.refuse(allInputs, shard),
		histogram.refuse(oneOutput, top, fields, replace, usedFlag{f.OnlyMatching, "-o (--only-matching)"}),
		top.refuse("the lines that it selects have no matches; give --fields", usedFlag{c.Select.Invert && !fields.given, "-v (--invert-match)"}),
	}
	for _, total := range []usedFlag{top, histogram} {
		faults = append(faults, total.refuse(oneOutput, append(append(reports, merge, last), context...)...), total.refuse(allInputs, shard))
	}
	if top.given && !fields.given && s.patterns.onlyEmpty() {
		faults = append(faults, errors.New("--top counts matches, and an empty pattern has none; give --fields, or '.*' for whole lines"))
	}
	return cmp.Or(faults...)
}

// resolveChart settles how totals are shown.
func (s *settings) resolveChart(console *console) {
	c := &s.config
	if console.terminal {
		c.Screen = &output.Screen{Size: screenSize, ASCII: s.search.Bytes || !currentLocale().isUTF8()}
	}
	if c.Histogram != nil {
		c.Histogram.Zone = s.log.local
		if c.Histogram.Step == 0 && c.Screen == nil {
			c.Histogram.Step = time.Hour
		}
	}
}

func screenSize() (width, height int) {
	width, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 || height == 0 {
		return 80, 24
	}
	return width, height
}
