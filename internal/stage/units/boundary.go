package units

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/search"
)

// A boundary tells which lines start units. Lines are given with their terminators. An error is
// for one that is given up on.
type boundary interface {
	// of takes any whole line.
	of(line []byte) (record.Role, error)

	// next takes the rest of the line that has just been read, and what the log says of it.
	next(rest []byte, read *logs.Line) (record.Role, error)

	// soFar tells of the line under way, unless the rest may change its role.
	soFar(g logs.Glimpse) (_ record.Role, settled bool)
}

type eachLine struct{}

func (eachLine) of([]byte) (record.Role, error) { return record.Start, nil }

func (eachLine) next([]byte, *logs.Line) (record.Role, error) { return record.Start, nil }

func (eachLine) soFar(logs.Glimpse) (record.Role, bool) { return record.Start, true }

type atTimestamps struct{ log *logs.Reader }

func (b atTimestamps) of(line []byte) (record.Role, error) {
	return b.log.RoleOf(line[:len(line)-1]), nil
}

func (atTimestamps) next(_ []byte, read *logs.Line) (record.Role, error) { return read.Role, nil }

func (atTimestamps) soFar(g logs.Glimpse) (record.Role, bool) { return g.Role, g.RoleSettled }

type atPattern struct{ matcher *search.Matcher }

func (b atPattern) of(line []byte) (record.Role, error) {
	matched, err := filters.AnyLineMatches(b.matcher, line)
	if matched {
		return record.Start, nil
	}
	return record.Role{}, err
}

func (b atPattern) next(rest []byte, _ *logs.Line) (record.Role, error) { return b.of(rest) }

func (b atPattern) soFar(logs.Glimpse) (record.Role, bool) { return record.Start, b.matcher.Matched() }
