package delivery

import "github.com/sgrep/sgrep/internal/logs"

// Plan returns what the search asks of entries.
func (l *Line) Plan() *logs.Plan { return l.plan }

// ShowTo makes an entry that of the line, for a report that parses it in a way of its own. The report must want
// some field, so that headers are known and the lines of an entry come as one.
func (l *Line) ShowTo(e *logs.Entry) { e.Show(l.head(), l.details.Header) }
