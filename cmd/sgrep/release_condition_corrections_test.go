//go:build unix

package main

// conditionCorrections are about conditions and tables.
var conditionCorrections = []correction{
	conditionCorrection("levels are compared by how bad they are", "level>=ERROR", "level=INFO", false),
	conditionCorrection("a duration may have days", "age>2d", "age=100h", true),
	conditionCorrection("sizes are compared as sizes", "size>2MB", "size=10MB", true),
	conditionCorrection("times are compared as times", "at>2026-03-01T14:00:00Z", "at=2026-03-01T14:30:00+01:00", false),
	conditionCorrection("a hash is no number", "commit=12e4567", "commit=120e4566", false),
	conditionCorrection("a condition holds for an array if it does for an element", "tags=b", `{"tags":["a","b"]}`, true),
	conditionCorrection("!= holds for an array if no element is equal", "tags!=b", `{"tags":["a","b"]}`, false),
	fieldCorrection("a W3C log has the fields of its header", "#Fields: a b\n1 2", "b", "2"),
	{
		name:     "the header of a W3C log is no entry",
		releases: []commit{release2},
		applies:  func(c releaseCase) bool { return c.has("--fields") && c.reads("w3c.log") },
		right: func(c releaseCase, release answerer) outcome {
			return release(c.with("--not=#Version: 1.0", "--not=#Date: 2026", "--not=#Fields: time"))
		},
		example: releaseCase{
			flags: []string{"--fields=b", "--regexp="}, operands: []string{"w3c.log"},
			files: map[string]string{"w3c.log": "#Version: 1.0\n#Fields: time\n14:00:00\n"},
		},
		want: outcome{stdout: "\n"},
	},
	fieldCorrection("each entry has a level and a message", "2026-03-01 14:00:00 WARN slow", "@level,@message", "warn\tslow"),
	{
		name:     "under --record, the parts of a line that CRI has split have the fields of the whole",
		releases: []commit{release2},
		example:  onInput("2026-03-01T14:00:05Z stdout P {\"a\":\"x\n2026-03-01T14:00:05Z stdout F y\"}\n", "--record", "--fields=a", "--regexp="),
		want:     outcome{stdout: "xy\n"},
	},
	{
		name:     "--time-field finds each field that --fields does",
		releases: []commit{release2},
		example:  onInput(`::1 - - [01/Mar/2026:14:00:05 +0000] "GET / HTTP/1.1" 200 1`+"\n", "--time-field=time", "--since=2026-01-01", "-c", "--regexp="),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "a file that is named as a table has the fields of its header, which is no entry",
		releases: []commit{release2},
		example:  releaseCase{flags: []string{"--fields=b", "--regexp="}, operands: []string{"t.csv"}, files: map[string]string{"t.csv": "a,b\n1,2\n"}},
		want:     outcome{stdout: "2\n"},
	},
}

// conditionCorrection is for a condition that the latest release gets wrong on a line.
func conditionCorrection(name, condition, line string, holds bool) correction {
	want := outcome{status: 1}
	if holds {
		want = outcome{stdout: line + "\n"}
	}
	return correction{name: name, releases: []commit{release2}, example: onInput(line+"\n", "--where="+condition, "--regexp="), want: want}
}
