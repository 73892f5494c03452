package logs

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// RecallHeader is for a log that is searched from the middle. It takes the header that is in force there from the
// earlier text, which it opens only if the plan asks anything of entries.
func (r *Reader) RecallHeader(earlier func() (io.ReadCloser, error)) error {
	if r.plan.Needs == 0 || r.plan.Terminator != '\n' {
		return nil
	}
	text, err := earlier()
	if err != nil {
		return err
	}
	defer text.Close()
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, budget.HeldLine)
	for lines.Scan() && r.recall(lines.Bytes()) {
		continue
	}
	err = lines.Err()
	if err == nil || errors.Is(err, bufio.ErrTooLong) && r.header == nil {
		return nil
	}
	return fmt.Errorf("looking for the header: %w", err)
}

// recall takes the next of the lines that are not searched, and reports whether a later one may still be a header.
// In a W3C log, any may.
func (l *learner) recall(line []byte) bool {
	if l.stamps != nil && (l.table.Looking() || l.header == nil && ascii.At(line, 0) != '#') {
		l.stamps.RecallColumns(line)
	}
	switch {
	case l.table.Looking():
		l.header = l.table.Take(line)
		return l.table.Looking()
	case ascii.At(line, 0) == '#':
		l.takeDirective(line)
		return true
	}
	return l.header != nil || len(line) == 0
}
