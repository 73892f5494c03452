package cli

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// maxRecordsBefore bounds the list of records that are held as context.
const maxRecordsBefore = 100_000

// logOptions are the settings that make a query.
type logOptions struct {
	stage.Query
	since, until *string
	and, not     []string
	start        *string
}

// A query is what is asked beside the pattern.
type query struct {
	*stage.Query // nil if nothing is
	blame        func(long, value string, err error) error
	local        *time.Location // set if times are read
	newSince     time.Time      // zero if it is not given
	claims       []conflict.Claim
	warnings     []string
}

// resolveQuery compiles the query's patterns much like the main one, which has the given options.
func resolveQuery(s *settings, main search.Options) (q query, err error) {
	l, timed := &s.log, s.readsTimes()
	switch before := cmp.Or(s.config.Context.Before, s.config.Context.Around); {
	case l.Records && before != nil && *before > maxRecordsBefore:
		return q, fmt.Errorf("--record takes at most %d records of context before", maxRecordsBefore)
	case !timed && !l.Records && len(l.and)+len(l.not)+len(l.Where) == 0 && l.Level+l.Format+l.Parse == "" && s.config.Output.Format.NewLayout == nil:
		return q, nil
	}
	q.Query = new(l.Query)
	q.blame = s.blame
	if timed {
		err = q.readTimes(l.since, l.until, s.groups.newSince)
	}
	if err == nil {
		err = q.compile(l, main)
	}
	return q, err
}

func (q *query) readTimes(since, until, newSince *string) (err error) {
	q.local, err = stamp.LocalZone()
	if err != nil {
		return err
	}
	q.Zone = cmp.Or(q.Zone, q.local)
	now := time.Now().In(q.local)
	q.Since, err = q.readBound("since", since, now)
	if err != nil {
		return err
	}
	q.Until, err = q.readBound("until", until, now)
	if err != nil {
		return err
	}
	if until != nil && q.Since.After(q.Until) {
		return fmt.Errorf("--since %s is after --until %s", q.Since.Format(time.RFC3339), q.Until.Format(time.RFC3339))
	}
	q.newSince, err = q.readBound("new-since", newSince, now)
	if err == nil && since != nil && newSince != nil && !q.Since.Before(q.newSince) {
		return fmt.Errorf("--since %s leaves out all entries before --new-since %s, so all would be new", *since, *newSince)
	}
	return err
}

func (q *query) readBound(flag string, text *string, now time.Time) (time.Time, error) {
	if text == nil {
		return time.Time{}, nil
	}
	t, relative, err := stamp.ParseBound(*text, now)
	if err != nil {
		return t, q.blame(flag, *text, fmt.Errorf("invalid argument '%s' for '--%s': %w", *text, flag, err))
	}
	if relative { // another run would take it for another time
		q.claims = append(q.claims, conflict.Claim{Option: conflict.Option(flag + "=" + *text), Denies: conflict.FixedInputs})
	}
	return t, nil
}

func (q *query) compile(l *logOptions, main search.Options) (err error) {
	// What is searched for is one thing, and how a match sits in its line another.
	opts := main
	opts.Extent = search.Anywhere
	opts.Fuzzy = 0
	opts.EmptyMatches = false
	q.And, err = q.compileEach("and", l.and, opts)
	if err != nil {
		return err
	}
	q.Not, err = q.compileEach("not", l.not, opts)
	if err != nil || l.start == nil {
		return err
	}
	opts.IgnoreCase = false
	opts.SmartCase = false
	opts.IgnoreAccents = false
	switch opts.Syntax {
	case search.Fixed:
		opts.Syntax = search.Basic
	case search.RustFixed:
		opts.Syntax = search.Rust
	default:
	}
	q.RecordStart, err = q.compileWithinLines("record", *l.start, opts)
	return err
}

func (q *query) compileEach(flag string, texts []string, opts search.Options) (patterns []*search.Pattern, _ error) {
	for _, text := range texts {
		pattern, err := q.compileWithinLines(flag, text, opts)
		if err != nil {
			return nil, err
		}
		patterns = append(patterns, pattern)
	}
	return patterns, nil
}

func (q *query) compileWithinLines(flag, text string, opts search.Options) (*search.Pattern, error) {
	if opts.Multiline && opts.Syntax != search.Fixed && opts.Syntax != search.RustFixed && strings.Contains(strings.ReplaceAll(text, `\\`, ""), `\n`) {
		return nil, q.blame(flag, text, fmt.Errorf(`--%s: its pattern is matched within one line, even under --multiline, so it cannot have \n`, flag))
	}
	opts.Multiline = false
	list := patternList{texts: splitLines(text + "\n")}
	pattern, err := search.Compile(list.texts, opts)
	if err != nil {
		return nil, q.blame(flag, text, fmt.Errorf("--%s: %w", flag, list.locate(err)))
	}
	q.warnings = append(q.warnings, pattern.Warnings()...)
	return pattern, nil
}
