// Package stamp reads the times that the lines of a log carry.
//
// A timestamp at the start of a line, or in a time field, is taken as certain, in any
// known format: a log that several programs write to mixes formats. Anything else may
// be a date in a message or in a stack trace. It counts only if it is of the kind that
// a [Reader] has learnt from the log's first lines.
//
// A finder finds a line's timestamp (find.go) in one of the formats (formats.go), a vote
// tells whether it counts (votes.go), and a dater supplies what it leaves out (dater.go),
// from a calendar and from the order of the lines (sequence.go).
package stamp

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
)

const (
	// MaxReach is how many bytes of a line of JSON, logfmt or CSV are searched for its first timestamp, and minReach
	// how many of any other line.
	MaxReach = 16 << 10
	minReach = 512

	// Learning ends after votesToLearn timestamps of one kind, or else after
	// maxLearningLines lines.
	votesToLearn     = 16
	maxLearningLines = 10_000
)

// Options say how the timestamps of logs are read, and what for.
type Options struct {
	Layout Layout         // of all timestamps, if it is given
	Zone   *time.Location // of those that name none

	// Since and Until are the window of time that is asked for. If both are zero, only
	// whether a line has a timestamp matters, and with Placements its time is left out.
	Since, Until time.Time

	// Exact asks for the time itself, and not only for whether it is in the window.
	Exact bool

	// Placements asks for each line's [Placement].
	Placements bool

	// Assumed, if set, is told what the timestamps leave to the machine.
	Assumed *Assumed
}

func (o *Options) timed() bool { return o.Exact || !o.Since.IsZero() || !o.Until.IsZero() }

// Covers reports whether a time is in the window.
func (o *Options) Covers(t time.Time) bool {
	return !t.Before(o.Since) && (o.Until.IsZero() || t.Before(o.Until))
}

// A Source is what is known of a log beside its lines.
type Source struct {
	Changed time.Time // when it was last written to; zero if it still is
	File    bool      // whether it can be previewed at no cost but time
}

// A Stamp is what a line says about its time.
type Stamp struct {
	time.Time
	Known bool   // whether it has a timestamp
	Doubt *Doubt // also if it has none

	Placement *Placement // if it was asked for; valid until the reader's next call
}

// A Reader reads the timestamps of one log. While it is [Reader.Learning] it must be
// given each line once, in order; afterwards, any lines. It may then be cloned.
type Reader struct {
	opts   *Options
	finder finder
	vote   vote
	dater  dater

	w3c      w3c
	table    table
	years    yearWatch
	prefixed bool // whether the lines start with the name of a container

	lines, unindented int64 // so far, while learning
	learnt            bool

	buffer    [minReach]byte
	placement Placement
}

// A Field is the one that the user has named as having the timestamps.
type Field interface {
	// Find returns its name, how deep it is nested, and the line from its value on.
	Find(line []byte) (name []byte, depth int, value []byte, ok bool)
}

// Reset prepares the reader for a log. The options must not be changed afterwards. The field may be nil.
func (r *Reader) Reset(opts *Options, source Source, field Field) {
	*r = Reader{opts: opts, dater: newDater(opts, source), vote: vote{candidates: r.vote.candidates[:0]}}
	r.years.thisYear = time.Now().Year()
	r.finder = newFinder()
	r.finder.field = field
	if opts.Layout != "" {
		trimmed := Layout(strings.TrimLeft(string(opts.Layout), " "))
		r.finder.custom = true
		r.finder.layout = []*format{{name: "the layout that was given", whole: []Layout{trimmed}, indented: trimmed != opts.Layout}}
	}
}

// Clone returns a reader that knows what r does, for another thread, which has its own field.
func (r *Reader) Clone(field Field) Reader {
	clone := *r
	clone.vote.candidates = slices.Clone(r.vote.candidates)
	clone.finder.field = field
	return clone
}

// Reach returns how many bytes are looked at in a line that starts with head. The
// result may grow as head does, and is final once head is at least that long.
func Reach(head []byte) int {
	switch {
	case len(head) < minReach:
		return minReach
	case len(head) >= MaxReach && reachOfFirst(head) == MaxReach && hasArrayOfObjects(head[:MaxReach]):
		return batchReach
	}
	return MaxReach
}

// reachOfFirst is Reach for the first timestamp of a line that is no row of a table.
func reachOfFirst(head []byte) int {
	if len(head) >= minReach && (bytes.IndexByte(head[:maxStartOffset], '{') >= 0 || bytes.IndexByte(head[:minReach], '=') >= 0 || ascii.HasPrefix(head, sccmStart)) {
		return MaxReach
	}
	return minReach
}

// Direct tells the reader of a directive, before it gets that line.
func (r *Reader) Direct(directive []byte) { r.w3c.direct(directive) }

// RecallColumns tells the reader of one of a log's first lines that it will not get, which may be a table's header.
func (r *Reader) RecallColumns(line []byte) {
	if r.table.name == nil {
		r.table = readHeader(bytes.Clone(line))
	}
}

// Learning reports whether a line's time may still depend on all the lines before it.
func (r *Reader) Learning() bool {
	return !r.learnt || r.opts.timed() && (r.w3c.needsOrder() || r.dater.needsOrder(&r.vote))
}

// Read reads a line. After an error, the log's times cannot be read.
func (r *Reader) Read(line []byte) (_ Stamp, err error) {
	if !r.Learning() {
		return r.Look(line), nil
	}
	r.lines++
	r.dater.sequence.line = r.lines
	var m match
	learning := !r.learnt
	text, source, found := r.find(line, &m, learning)
	if learning {
		err = r.learn(text, &m, found)
	}
	if found && r.vote.counts(&m) {
		r.dater.observe(&m, &r.vote, r.lines, !r.learnt)
		r.dater.follow(&m, &r.vote, learning)
	}
	return r.stampOf(line, text, source, &m, found, learning), err
}

// Look is Read for a line that teaches nothing.
func (r *Reader) Look(line []byte) Stamp {
	var m match
	text, source, found := r.find(line, &m, false)
	return r.stampOf(line, text, source, &m, found, false)
}

// find returns the line as it was searched, and the name of a container that was before it.
func (r *Reader) find(line []byte, m *match, learning bool) (text, source []byte, found bool) {
	text = withoutColours(line[:min(len(line), reachOfFirst(line))], &r.buffer)
	if r.prefixed || learning && len(r.vote.candidates) == 0 && !r.finder.custom {
		if name, rest, ok := wrapper.CutContainerName(text); ok {
			r.prefixed = true
			source = name
			text = rest
		}
	}
	switch {
	case r.finder.field != nil && !mayHaveColours(line): // the whole line, whose fields may have been parsed
		return text, source, r.finder.findNamedField(line, m)
	case r.finder.field != nil:
		return text, source, r.finder.findNamedField(text, m)
	case r.finder.custom:
		return text, source, r.finder.find(text, m)
	case IsDirective(text):
		return nil, nil, false
	}
	if ascii.At(text, 0) == ' ' && r.vote.mayStartWithLevel() {
		text = cutPadding(text)
	}
	if r.table.name != nil {
		if r.table.read(&r.finder, line, m) {
			return text, source, true
		}
		if leader := r.vote.leader(); m.misfit && leader != nil && leader.place == field {
			return text, source, false
		}
		m.misfit = false
	}
	found = r.w3c.read(text, m) || r.finder.find(text, m)
	return text, source, found && r.putInContext(text, m, source != nil)
}

// putInContext corrects a match by what is known of the log, and reports whether it stands.
func (r *Reader) putInContext(text []byte, m *match, prefixed bool) bool {
	if r.w3c.seen && !r.w3c.local && m.zoneName == nil {
		m.zoned = true
	}
	if m.looseYear {
		r.years.check(m, &r.dater.calendar)
	}
	switch {
	case m.place == leading:
	case m.place >= field:
		leader := r.vote.leader()
		if m.followsBareWord() && (leader == nil || leader.place == field) {
			m.prose = false
		}
		// Each container has a format of its own, so there a sure name is enough.
		m.body = ascii.HasAnyPrefix(text, "{", "[{") && leader != nil && leader.place < field && !leader.prose && (!prefixed || !m.sureName) && !fields.IsLogEntry(text)
	case prefixed && m.followsTags():
		m.tagged = true
	}
	// Of the numbers that happen to be in a line, most would be times to come.
	return !m.format.bareNumber || m.place == leading || m.place == field || m.year <= r.dater.calendar.latest().Year()+1
}

func (r *Reader) learn(text []byte, m *match, found bool) (err error) {
	if len(text) > 0 && !ascii.IsBlank(text[0]) {
		r.unindented++
	}
	if !found && r.lines <= maxTitleLines && r.table.name == nil && !r.prefixed {
		r.table = readHeader(text)
	}
	if found {
		r.vote.add(m, r.lines)
		r.years.learn(m, &r.dater.calendar, r.lines)
		r.finder.numbers = r.vote.leader().format.bareNumber && r.vote.leader().place < field
	}
	if leader := r.vote.leader(); leader != nil && leader.votes >= votesToLearn || r.outOfPatience() {
		err = r.Err()
		r.learnt = err == nil
	}
	return err
}

// outOfPatience reports whether learning has gone on for too many lines. With a layout or a
// field from the user, it waits for the first timestamp without limit: that is how to read a
// log whose timestamps start late.
func (r *Reader) outOfPatience() bool {
	return r.lines >= maxLearningLines && (r.vote.leader() != nil || !r.finder.custom && r.finder.field == nil)
}

func (r *Reader) stampOf(line, text, source []byte, m *match, found, learning bool) (s Stamp) {
	switch {
	case found && r.opts.Placements && !r.opts.timed() && r.vote.counts(m):
		s.Known = true // its time is not needed
	case found && r.vote.counts(m):
		s = r.dater.resolve(m, &r.vote)
	case found && m.body:
		if m.sureName {
			s.Doubt = maybeBody
		}
	case found && m.place == guessedField && r.vote.leader() != nil && r.vote.leader().place >= field && !m.prose:
		s = r.dater.resolve(m, &r.vote)
		s.Doubt = guessedFrom(m.fieldName)
	case found && m.mayBeInHeader(), m.misfit, !found && startsLikeTimestamp(text):
		s.Doubt = unread
	}
	if s.Known && m.nested && r.opts.timed() && !r.opts.Covers(s.Time) && mayBeInBatch(text, m) {
		s = r.searchBatch(line, m, s)
	}
	if r.opts.Placements {
		s.Placement = &r.placement
		r.placement = Placement{Source: source, Text: text, Learning: learning}
		r.placement.Stamped = s.Known || s.Doubt == unread && !r.finder.custom // the user's layout says what counts
		if found {
			r.placement.Rest = m.rest
			r.placement.Style = m.style()
			r.placement.Leading = m.place == leading
		}
	}
	return s
}

// Err tells why the times of the lines so far cannot be read, or is nil.
func (r *Reader) Err() error {
	switch {
	case r.lines == 0, r.vote.leader() != nil, r.w3c.seen && r.unindented == 0, r.prefixed && !r.opts.timed():
		return nil
	case r.finder.field != nil:
		return ErrNoField
	case r.finder.custom:
		return ErrNoneFits
	}
	return ErrNone
}

// Doubt returns any doubt about all of the log's times, and the line that shows it. It may
// change until the reader has learnt their format, or the log has ended.
func (r *Reader) Doubt() (_ *Doubt, line int64) {
	leader := r.vote.leader()
	switch {
	case leader == nil || !r.opts.timed():
		return nil, 0
	case r.dater.end.ahead:
		return aheadOfChange, leader.firstLine
	case r.dater.days.wentBack > 0:
		return r.dater.days.doubt(), r.dater.days.wentBack
	case r.years.yearless && r.years.taken > 0:
		return numberAsYear, r.years.taken
	case r.vote.passedOver > 0:
		return maybeBody, r.vote.passedOver
	case leader.doubt != nil && !r.finder.custom:
		return leader.doubt, leader.firstLine
	case leader.place == inside && (leader.prose || leader.digitsOnly) && !leader.format.distinct && !r.finder.custom && int64(2*leader.votes) < r.unindented:
		return fromMessage, leader.firstLine
	}
	return r.dater.sequence.doubt()
}

// Learnt reports whether the format of the timestamps is known.
func (r *Reader) Learnt() bool { return r.learnt }

// Describe names the format of a line's timestamp and its place, if it is of the kind that the
// log mostly has.
func (r *Reader) Describe(line []byte) (_ string, ok bool) {
	var m match
	if _, _, found := r.find(line, &m, false); !found || r.vote.leader() == nil || m.kind != r.vote.leader().kind {
		return "", false
	}
	name := m.format.name
	for _, order := range r.vote.leader().order.possible.each() {
		name += fmt.Sprintf(", as '%s'", m.layoutIn(order))
	}
	switch {
	case m.fieldName != nil:
		return fmt.Sprintf("%s, in the field %q", name, m.fieldName), true
	case m.format == &w3cColumns:
		return name, true
	case m.place == leading:
		return name + ", at the start of the line", true
	}
	return name + ", after other words", true
}
