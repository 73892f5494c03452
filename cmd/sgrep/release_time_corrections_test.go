//go:build unix

package main

// timeCorrections are about timestamps.
var timeCorrections = []correction{
	{
		name:     "the years of a file without any are counted back from its last line",
		releases: []commit{release1, release2},
		example:  onInput(twoYearsOfSyslog, "-c", "--until=400d", "-m1", "-ex"),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "the order of the lines settles the hour that repeats",
		releases: []commit{release2},
		example: onInput("2025-11-02 01:59:00 x\n2025-11-02 01:01:00 x\n",
			"-c", "--time-zone=America/New_York", "--since=2025-11-02T06:00:00Z", "-ex"),
		want: outcome{stdout: "1\n"},
	},
	{
		name:     "--follow=new knows a W3C log by its header, and so reads its times as UTC",
		releases: []commit{release2},
		example: releaseCase{
			flags:    []string{"--follow=new", "--idle-timeout=50ms", "--since=2026-03-01T14:00:00Z", "-c", "-ex"},
			operands: []string{"in"},
			files:    map[string]string{"in": "#Fields: date time cs-uri-stem\n2026-03-01 14:00:00 /x"},
			env:      []string{"TZ=Asia/Tokyo"},
		},
		want: outcome{stdout: "1\n"},
	},
	{
		name:     "a batch has the time of its first event inside the window",
		releases: []commit{release2},
		example:  sinceApril(`{"Records":[{"eventTime":"2026-03-01T14:00:00Z"},{"eventTime":"2026-05-01T14:00:00Z","x":1}]}`),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "a month's name may be in another language",
		releases: []commit{release1, release2},
		example:  sinceApril("1 Feb 2026 14:00:00 x\n1 mai 2026 14:00:00 x"),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "a year may follow the time when the day comes before the month's name",
		releases: []commit{release2},
		example:  onInput("Fri  1 Mar 14:00:00 GMT 2019 x\n", "-c", "--until=2020-01-01", "-ex"),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "the lines of Redis's signal handler have their own time",
		releases: []commit{release2},
		example:  sinceApril("1:M 01 Mar 2026 14:00:00.000 * x\n1:signal-handler (1777644000) x"),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "a time in logfmt may follow a bare word",
		releases: []commit{release2},
		example:  sinceApril("ts=1772373600 x=1\ncart ts=1777644000 x=2"),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "a time may be written as /Date(…)/",
		releases: []commit{release1, release2},
		example:  sinceApril(`{"ts":1772373600}` + "\n" + `{"ts":"\/Date(1777644000000)\/","x":1}`),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "the time of an access log is found whatever comes before it",
		releases: []commit{release2},
		example:  sinceApril(`::1 - - [2026-03-01T14:00:00Z] "GET /x"` + "\n" + `::1 - ann [2026-05-01T14:00:00Z] "GET /x"`),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "the header of a table names the column of the times",
		releases: []commit{release1, release2},
		example:  sinceApril("message,time\nx of 2026-03-01 14:00:00,2026-05-01 14:00:00"),
		want:     outcome{stdout: "1\n"},
	},
}

const (
	oneYearOfSyslog  = "Jan 15 10:00:00 x\nApr 15 10:00:00 x\nJul 15 10:00:00 x\nOct 15 10:00:00 x\n"
	twoYearsOfSyslog = oneYearOfSyslog + oneYearOfSyslog
)

// sinceApril counts the lines with an x from April 2026 on.
func sinceApril(lines string) releaseCase {
	return onInput(lines+"\n", "-c", "--since=2026-04-01", "-ex")
}
