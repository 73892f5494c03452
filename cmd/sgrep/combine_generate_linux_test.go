package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// A shardedSearch is a random one, and how it is shared out.
type shardedSearch struct {
	files  map[string]string
	flags  []string // with the pattern
	shown  []string // further flags, which either the shards or the combination get
	zone   string
	shards int
}

type shardGenerator struct {
	*rand.Rand
	now time.Time // of the last entry
}

func (g *shardGenerator) pick(from ...string) string { return from[g.IntN(len(from))] }

// value returns one of few, so that there are ties, with characters that no line of text could hold as they are.
func (g *shardGenerator) value() string {
	return g.pick("ann", "bob", "bob", "eve", "500", "a\tb", "x\ny", `c:\d`, "café", "\x1b[2J", "", fmt.Sprint("u", g.IntN(40)))
}

func (g *shardGenerator) number() string {
	return g.pick("7", "7.0", "7.00", "-3.5", "1e2", "0", "-", "99999999999999999999999999999999999999999.5", fmt.Sprint(g.IntN(5000)), fmt.Sprint(g.IntN(50)))
}

func (g *shardGenerator) message() string {
	word := func() string { return string(rune('a'+g.IntN(26))) + g.pick("ar", "ot", "ine", "ump", "esh") }
	return g.pick("user "+word()+" left the room", "job "+word()+" failed after 3 tries", word()+" "+word()+" "+word(), "disk is full", "error: no route")
}

// tick goes on by seconds or hours, over the night in which Europe's clocks go forward.
func (g *shardGenerator) tick() time.Time {
	g.now = g.now.Add(time.Duration(g.IntN(1+g.IntN(1500))) * time.Second)
	return g.now
}

// entry returns some lines in one of the formats, all of which have the fields user, ms and took.
func (g *shardGenerator) entry(format string) string {
	at, level, took := g.tick(), g.pick("info", "info", "warn", "error"), g.pick("250ms", "1.5s", "2m", "250ms")
	switch format {
	case "jsonl":
		user := strings.ReplaceAll(fmt.Sprintf("%q", g.value()), `\x1b`, `\u001b`)
		user = g.pick(`"user":`+user, `"user":`+user, `"user":500`, `"other":null`)
		const line = `{"time":%q,"level":%q,%s,"ms":%q,"took":%q,"due":%q,"msg":%q}` + "\n"
		return fmt.Sprintf(line, at.Format(time.RFC3339), level, user, g.number(), took, at.Add(time.Hour).Format(time.DateTime), g.message())
	case "csv":
		return fmt.Sprintf("%s,%s,\"%s\",%s,%s,\"%s\"\n", at.Format(time.DateTime), level, g.value(), g.number(), took, g.message()+g.pick("", "\nand more,\n2026-03-01 00:00:00,error"))
	case "w3c":
		header := g.pick("#Fields: date time user ms took\n", "#Fields: date time ms user took\n", "", "", "", "", "", "", "", "")
		return fmt.Sprintf("%s%s %s %s %s\n", header, at.Format(time.DateTime), g.number(), g.number(), took)
	}
	entry := fmt.Sprintf("%s %s %s user=%q took=%s\n", at.Format(time.DateTime), strings.ToUpper(level), g.message(), g.value(), took)
	for range g.IntN(3) * g.IntN(4) { // these inherit its time and its level
		entry += g.pick("\tat frame 7\n", "  error in ms="+g.number()+"\n")
	}
	return entry
}

func (g *shardGenerator) log(format string, entries int) string {
	var log strings.Builder
	log.WriteString(map[string]string{"csv": "time,level,user,ms,took,msg\n", "w3c": "#Fields: date time user ms took\n"}[format])
	for range entries {
		log.WriteString(g.entry(format))
	}
	return log.String()
}

func (g *shardGenerator) report() (flags, shown []string) {
	const newSince = "--new-since=2026-03-29T01:00:00Z"
	maybe := func(flags ...string) string { return g.pick(append(flags, "", "")...) }
	terms := g.pick("count,sum(ms),avg(ms)", "p50(ms),p99(ms),min(ms),max(ms)", "distinct(user),distinct(ms),share(ms>7)", "sum(took),p90(took),count(user~^[ab])", "min(@time),max(due)")
	words := [][]string{
		{"--top=4", "--fields=" + g.pick("user", "user,ms", "@level,@file"), maybe(newSince)},
		{"--top=30", "-E", "--regexp=[a-z]+(ar|ot)", maybe("--replace=<$1>", newSince)},
		{g.pick("--histogram", "--histogram=10m", "--histogram=1d"), maybe("--group-by=user"), maybe("--calc=" + terms)},
		{"--group-by=" + g.pick("user", "@level,user", "ms"), "--calc=" + terms, maybe(newSince)},
		{"--calc=" + terms},
		{"--templates", maybe("-n", "-h"), maybe(newSince)},
		{"--largest=" + g.pick("ms", "took"), "--top=25", maybe("-n", "-bh", "--json"), maybe("--fields=user,ms")},
		{"--largest=ms", maybe("--pretty", "-n")},
		{"--list-fields"},
	}
	for _, word := range words[g.IntN(len(words))] {
		if word != "" {
			flags = append(flags, word)
		}
	}
	switch all := strings.Join(flags, " "); {
	case strings.Contains(all, "--largest"):
		shown = strings.Fields(maybe("--color=always"))
	case strings.Contains(all, "--top"), strings.Contains(all, "--histogram"):
		shown = strings.Fields(maybe("--json"))
	default:
		shown = strings.Fields(maybe("--json", "--top=3"))
	}
	return flags, shown
}

func newShardedSearch(t *testing.T, seed uint64) shardedSearch {
	g := shardGenerator{Rand: rand.New(rand.NewPCG(seed, 29)), now: time.Date(2026, 3, 28, 12, 0, 0, 0, time.UTC)}
	s := shardedSearch{files: make(map[string]string), zone: g.pick("UTC", "CET-1CEST,M3.5.0,M10.5.0/3", "IST-5:30"), shards: 1 + g.IntN(1+g.IntN(9))}
	for i := range 1 + g.IntN(3) {
		format := g.pick("jsonl", "jsonl", "log", "log", "csv", "w3c")
		name, log := fmt.Sprintf("%d.%s", i, format), g.log(format, g.IntN(1+g.IntN(400)))
		if g.IntN(5) == 0 {
			name, log = name+".gz", gzipped(t, log)
		}
		s.files[name] = log
	}
	s.flags, s.shown = g.report()
	if !strings.Contains(strings.Join(s.flags, " "), "--regexp") {
		s.flags = append(s.flags, "--regexp="+g.pick("", "", "", "error", "o", "nowhere"))
	}
	s.flags = append(s.flags, strings.Fields(g.pick("", "--record", "--record"))...)
	s.flags = append(s.flags, strings.Fields(g.pick("", "", "", "--level=warn", "--since=2026-03-28T20:00:00Z", "--where=user!=bob", "--not=full", "--where=nothing=1"))...)
	return s
}
