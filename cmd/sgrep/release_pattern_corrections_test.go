//go:build unix

package main

// patternCorrections are about patterns.
var patternCorrections = []correction{
	{
		name:     `under --multiline, \r and \t are control characters in -E and -G, as \n is`,
		releases: []commit{release2},
		example:  onInput("a\r\n\tb\r\n", "--multiline", "-cE", `-ea\r\n\tb`),
		want:     outcome{stdout: "1\n"},
	},
	{
		name:     "under --ignore-accents, letters and their ligatures match each other",
		releases: []commit{release2},
		example:  onInput("ﬁle\n", "--ignore-accents", "-efile"),
		want:     outcome{stdout: "ﬁle\n"},
	},
	{
		name:     "under --multiline, --replace replaces the line end that a match ends with",
		releases: []commit{release2},
		example:  onInput("a\nb\n", "--multiline", `-e\n`, "--replace=,"),
		want:     outcome{stdout: "a,b,\n"},
	},
	{
		name:     "--replace takes a group by its name",
		releases: []commit{release1, release2},
		example:  onInput("v=two\n", "-P", "-ev=(?<val>.*)", "--replace=${val}"),
		want:     outcome{stdout: "two\n"},
	},
}
