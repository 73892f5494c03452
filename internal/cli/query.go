package cli

import (
	"cmp"
	"fmt"
	"strings"
	"time"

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
	local        *time.Location // set if times are read
	relative     string         // the flag, if any, whose time depends on when it is read
}

func (l *logOptions) windowed() bool { return l.since != nil || l.until != nil }

func (s *settings) readsTimes() bool {
	return s.log.windowed() || s.config.Merge || s.config.Histogram != nil
}

// resolveQuery returns nil if nothing is asked beside the pattern.
func (s *settings) resolveQuery() (_ *stage.Query, err error) {
	l := &s.log
	switch timed := s.readsTimes(); {
	case l.Records && s.config.Select.Before > maxRecordsBefore:
		return nil, fmt.Errorf("--record takes at most %d records of context before", maxRecordsBefore)
	case !timed && !l.Records && len(l.and)+len(l.not)+len(l.Where) == 0:
		return nil, nil
	case timed:
		if err := l.resolveWindow(); err != nil {
			return nil, err
		}
	}

	// What is searched for is one thing, and how a match sits in its line another.
	opts := s.search
	opts.Extent = search.Anywhere
	opts.Fuzzy = 0
	opts.Multiline = false
	l.And, err = s.compileEach("--and", l.and, opts)
	if err != nil {
		return nil, err
	}
	l.Not, err = s.compileEach("--not", l.not, opts)
	if err != nil {
		return nil, err
	}
	if l.start != nil {
		opts.IgnoreCase = false
		opts.SmartCase = false
		opts.IgnoreAccents = false
		if opts.Syntax == search.Fixed {
			opts.Syntax = search.Basic
		}
		l.RecordStart, err = s.compileArgument("--record", *l.start, opts)
		if err != nil {
			return nil, err
		}
	}
	return &l.Query, nil
}

func (l *logOptions) resolveWindow() (err error) {
	l.local, err = stamp.LocalZone()
	if err != nil {
		return err
	}
	l.Zone = cmp.Or(l.Zone, l.local)
	now := time.Now().In(l.local)
	l.Since, err = l.bound("--since", l.since, now)
	if err != nil {
		return err
	}
	l.Until, err = l.bound("--until", l.until, now)
	if err != nil {
		return err
	}
	if l.until != nil && l.Since.After(l.Until) {
		return fmt.Errorf("--since %s is after --until %s", l.Since.Format(time.RFC3339), l.Until.Format(time.RFC3339))
	}
	return nil
}

func (l *logOptions) bound(flag string, text *string, now time.Time) (time.Time, error) {
	if text == nil {
		return time.Time{}, nil
	}
	t, relative, err := stamp.ParseBound(*text, now)
	if err != nil {
		return t, fmt.Errorf("invalid argument '%s' for '%s': %w", *text, flag, err)
	}
	if relative {
		l.relative = flag + "=" + *text
	}
	return t, nil
}

func (s *settings) compileEach(flag string, texts []string, opts search.Options) (patterns []*search.Pattern, _ error) {
	for _, text := range texts {
		pattern, err := s.compileArgument(flag, text, opts)
		if err != nil {
			return nil, err
		}
		patterns = append(patterns, pattern)
	}
	return patterns, nil
}

func (s *settings) compileArgument(flag, text string, opts search.Options) (*search.Pattern, error) {
	if s.search.Multiline && opts.Syntax != search.Fixed && strings.Contains(strings.ReplaceAll(text, `\\`, ""), `\n`) {
		return nil, fmt.Errorf(`%s: its pattern is matched within one line, even under --multiline, so it cannot have \n`, flag)
	}
	list := patternList{texts: splitLines(text + "\n")}
	pattern, err := list.compile(opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	s.warnings = append(s.warnings, pattern.Warnings()...)
	return pattern, nil
}
