package output

// A Tally counts what searches have done.
type Tally struct {
	Searches, SearchesWithMatch     int64
	Bytes, Lines, Selected, Matches int64
	CountedLines                    int64 // by a [Dialect]
	Markup                          int64 // see [Buffer.Markup]
	Printed                         int64 // bytes of JSON
}

// Add adds u to t.
func (t *Tally) Add(u Tally) {
	t.Searches += u.Searches
	t.SearchesWithMatch += u.SearchesWithMatch
	t.Bytes += u.Bytes
	t.Lines += u.Lines
	t.Selected += u.Selected
	t.Matches += u.Matches
	t.CountedLines += u.CountedLines
	t.Markup += u.Markup
	t.Printed += u.Printed
}
