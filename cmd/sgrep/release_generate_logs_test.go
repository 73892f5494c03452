//go:build unix

package main

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// generateLogCase mostly asks a question of a log in one of logFormats. The rest are
// the cases of generateSearchCase, with a flag that it does not know.
func generateLogCase(rng *rand.Rand) releaseCase {
	g := &generator{Rand: rng}
	var c releaseCase
	if g.one(5) {
		c = generateSearchCase(rng).with(g.pick(g.matchingFlag(), g.sourceFlag(), g.pick("--last=3", "--merge", "--top", "--histogram=1m", "--where=user=ann", "--fields=id,user")))
	} else {
		c = g.question()
	}
	if g.one(6) {
		g.moveToDefaults(&c)
	}
	if g.one(8) {
		c = c.with(negations[g.IntN(len(negations))].negation)
	}
	return c
}

func (g *generator) question() releaseCase {
	format := logFormats[g.IntN(len(logFormats))]
	c := g.logSource(format)
	c = c.with(g.report(format)...)
	if format.conditions != nil && g.one(2) {
		for range 1 + g.IntN(4)/3 {
			c = c.with("--where=" + g.pick(format.conditions...))
		}
	}
	for _, choice := range []struct {
		oneIn int
		flag  func() string
	}{
		{2, g.logFlag}, {5, g.logFlag}, {5, g.selectionFlag}, {5, g.matchingFlag}, {8, g.sourceFlag},
		{4, g.gnuOutputFlag}, {8, g.ownOutputFlag}, {6, g.engineFlag},
	} {
		if g.one(choice.oneIn) {
			c = c.with(choice.flag())
		}
	}
	if c.has("--since", "--until", "--merge", "--histogram", "--record") {
		c = c.with(g.timeFlags(format)...)
	}
	if format.file == "coloured.log" && !g.one(3) {
		c = c.with("--strip-ansi")
	}
	c = c.with(g.logPattern(c)...)
	if g.one(8) {
		c.env = []string{g.pick("LC_ALL=C", "TZ=XXX-0:01", "TZ=JST-9")}
	}
	g.Shuffle(len(c.flags), func(i, j int) { c.flags[i], c.flags[j] = c.flags[j], c.flags[i] })
	return c
}

func (g *generator) logSource(format logFormat) releaseCase {
	other := logFormats[g.IntN(len(logFormats))].file
	switch kind := g.IntN(10); {
	case kind < 2 && format.file != "syslog": // in a pipe, its year would be the clock's
		return releaseCase{stdin: format.file, piped: true}
	case kind == 2:
		return releaseCase{operands: []string{format.file + ".gz"}}
	case kind == 3 || kind == 4:
		return releaseCase{operands: []string{format.file, other, g.pick("app.log", "traces.log", "empty.log")}}
	case kind == 5:
		return releaseCase{flags: []string{g.pick("--files-from=list", "--files0-from=list0")}, operands: []string{format.file}}
	case kind == 6 && g.one(3):
		return releaseCase{flags: []string{g.pick("--shard=1/2", "--shard=2/2", "--shard=2/3")}, operands: []string{format.file}}
	case kind > 6 && format.file == "api.jsonl":
		return releaseCase{flags: []string{g.pick("-j1", "-j3")}, operands: []string{"big.jsonl"}}
	}
	return releaseCase{operands: []string{format.file}}
}

// report returns flags that say what is made of the selected lines.
func (g *generator) report(format logFormat) []string {
	paths := []string{"user"}
	if format.fields != nil {
		paths = []string{g.pick(format.fields...), g.pick(format.fields...), g.pick(format.fields...)}[:1+g.IntN(3)]
	}
	fields := "--fields=" + strings.Join(paths, ",")
	top := g.pick("--top", "--top=1", "--top=3", "--top=500")
	last := g.pick("--last=1", "--last=4", "--last=900")
	histogram := g.pick("--histogram", "--histogram=10s", "--histogram=1m", "--histogram=1d", "--histogram=1w")
	reports := [][]string{
		nil, nil, {fields}, {fields}, {top}, {top, fields}, {histogram}, {histogram}, {last}, {last, fields},
		{"--merge"}, {"--merge", g.pick(fields, last)}, {"--json"}, {g.pick("-c", "-c", "-l", "-L", "--count-matches")},
	}
	return reports[g.IntN(len(reports))]
}

func (g *generator) timeFlags(format logFormat) (flags []string) {
	if format.timeFields != nil && g.one(2) {
		flags = append(flags, "--time-field="+g.pick(format.timeFields...))
	}
	if g.one(4) {
		flags = append(flags, "--time-zone="+g.pick("UTC", "-00:01", "+05:30", "America/New_York"))
	}
	return flags
}

func (g *generator) matchingFlag() string {
	return g.pick("--multiline", "--multiline", "--fuzzy", "--fuzzy=2", "--ignore-accents")
}

func (g *generator) sourceFlag() string {
	return g.pick("--order=newest", "--order=oldest", "--order=name", "--strip-ansi", "--pre=cat", "--pre=sort", "--iglob=*.LOG", "--ignore-file=excluded")
}

// logPattern returns a pattern that gives the flags something to do.
func (g *generator) logPattern(c releaseCase) []string {
	switch {
	case c.has("--fuzzy"):
		return []string{g.pick("-etimeuot", "-e/helth", "-eNulPointer", "-e/carts")}
	case c.has("--ignore-accents"):
		return []string{g.pick("-eZoe", "-ecafe", "-eänn")}
	case c.has("--multiline") && c.has("--replace"): // the release kept a line end at the end of a match
		return []string{"-E", g.pick(`-eann.*\n.*bob`, `-ecart.*\n.*(at com|pay)`, `-e[0-9]+.?\n.`, "-eann")}
	case c.has("--multiline"):
		return []string{"-E", g.pick(`-eann.*\n.*bob`, `-ecart.*\n.*(at com|pay)`, `-e[0-9]+.?\n`, "-eann")}
	case g.one(3) && (c.has("--fields") || !c.has("--top")):
		return []string{"--regexp="}
	}
	return strings.Fields(g.pick("-eann", "-e/pay", "-i -eerror", "-ebob -eZoé", "-E -e50[03]", "-E -e/[a-z]+", "-e.", "-eNullPointer -e/health"))
}

// moveToDefaults leaves the patterns on the command line, as the file must not have them.
func (g *generator) moveToDefaults(c *releaseCase) {
	isPattern := startsWith([]string{"-e", "-f", "--regexp"})
	c.flags = slices.DeleteFunc(c.flags, func(flag string) bool {
		if isPattern(flag) || g.one(2) {
			return false
		}
		c.defaults = append(c.defaults, flag)
		return true
	})
	c.defaults = append(c.defaults, g.pick("# nothing more", g.ownOutputFlag(), g.gnuOutputFlag()))
}
