package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// A reporter is the console as the pipeline sees it. It words the pipeline's messages,
// and adds the flag that helps.
type reporter struct {
	*console
	noMessages bool // whether inputs that cannot be read go unnamed
	windowed   bool // whether the times of lines are needed
}

// Report implements [output.Console].
func (r reporter) Report(m output.Message) {
	r.hints.note(m.Err)
	switch text, always := r.word(m); {
	case text == "", r.noMessages && !always:
	case m.Input == "" && !m.Failure:
		r.message("warning: " + text)
	case m.Line > 0:
		r.message(fmt.Sprintf("%s:%d: %s", m.Input, m.Line, text))
	default:
		r.message(m.Input + ": " + text)
	}
}

// word returns the text of a message, or nothing if it is not shown. It also reports whether
// it is shown under -s, which is only about files that cannot be read.
func (r reporter) word(m output.Message) (text string, always bool) {
	text = fsys.Describe(m.Err)
	_, bySignal := errors.AsType[interrupted](m.Err)
	_, cutShort := errors.AsType[*source.CutShortError](m.Err)
	_, binaryRest := errors.AsType[*output.BinaryRestError](m.Err)
	list, aboutList := errors.AsType[*source.ListError](m.Err)
	_, doubtful := errors.AsType[*stamp.Doubt](m.Err)
	noMembers, allSkipped := errors.AsType[*filefilter.NoMembersError](m.Err)
	switch advice := cmp.Or(r.timestampAdvice(m.Err), fieldAdvice(m.Err)); {
	case aboutList && errors.Is(list.Cause, source.ErrNULInList):
		return text + "; for names that end with one, give --files0-from", true
	case aboutList:
		return fsys.Describe(list.Cause), true
	case bySignal:
		return "", false // the user knows
	case errors.Is(m.Err, pipeline.ErrIdle):
		return "cut short by --idle-timeout", true
	case errors.Is(m.Err, walk.ErrLoop):
		return "warning: " + text, false
	case errors.Is(m.Err, pipeline.ErrUnsorted):
		return "warning: " + text, true
	case errors.Is(m.Err, pipeline.ErrNotUTF8):
		return text + "; try --encoding, such as --encoding=windows-1252", false
	case errors.Is(m.Err, stage.ErrLineTooLong):
		return text + "; raise --max-line-size, or search a file", true
	case allSkipped:
		return fmt.Sprintf("warning: no member was searched, as %s applies to the members too; give their names, or leave it out", flagsOf(noMembers.Option)), true
	case indexAdvice(m.Err) != "":
		return text + indexAdvice(m.Err), true
	case binaryRest:
		return text + "; -a shows them", true
	case (advice != "" || doubtful) && !m.Failure:
		return "warning: " + text + advice, true
	case advice != "":
		return text + advice, true
	}
	return text, !m.Failure || cutShort || m.Line > 0
}

// timestampAdvice returns the way out of an error about timestamps, or nothing.
func (r reporter) timestampAdvice(err error) string {
	if doubt, ok := errors.AsType[*stamp.Doubt](err); ok {
		return doubtAdvice(doubt)
	}
	switch {
	case errors.Is(err, stamp.ErrNoField):
		return " of --time-field"
	case errors.Is(err, stamp.ErrNoneFits):
		return " of --time-format"
	case !errors.Is(err, stamp.ErrNone):
		return ""
	case r.windowed:
		return "; give its layout with --time-format"
	}
	return "; give its layout with --time-format, or the start of a record with --record=REGEX"
}

func doubtAdvice(doubt *stamp.Doubt) string {
	var flags []string
	for _, layout := range doubt.Layouts {
		flags = append(flags, fmt.Sprintf("--time-format='%s'", layout))
	}
	switch doubt.Cause {
	case stamp.OpenOrder:
		return "; give " + strings.Join(flags, " or ")
	case stamp.GuessedOrder:
		return "; if that is right, " + strings.Join(flags, " ") + " says so"
	case stamp.UnknownZone:
		return "; name it with --time-zone, such as --time-zone=Asia/Kolkata or --time-zone=+05:30"
	case stamp.GuessedField:
		return "; name the right one with --time-field"
	case stamp.Unsettled:
		return ""
	case stamp.SeveralDays:
		return "; with --time-format='%T', all are of the last 24 hours"
	default:
		return "; give the layout of the timestamps with --time-format"
	}
}
