//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/zstd"
)

// indexBlock is the size of the blocks in the tests' indexes. With their long lines, many are at the edge of one.
const indexBlock = 32 << 10

// indexEpoch is the time of the first line of each log.
var indexEpoch = time.Date(2025, 12, 30, 0, 0, 0, 0, time.UTC)

// A growingLog writes entries of one style, an hour apart for each hundred.
type growingLog struct {
	*generator
	style   string
	oddity  string // that some of its lines have
	entries int
}

var (
	logStyles   = []string{"json", "json", "text", "text", "syslog", "cri", "docker", "dateless", "day first", "csv", "no times"}
	logOddities = []string{"", "", "", "", "\x00", "caf\xe9", "\r", `\u006eeedle-1`, "long line", "bad time", "disorder"}
)

func (g *generator) growingLog() *growingLog {
	return &growingLog{generator: g, style: g.pick(logStyles...), oddity: g.pick(logOddities...)}
}

// more returns about so many bytes of entries.
func (l *growingLog) more(size int) string {
	var text strings.Builder
	if l.entries == 0 && l.style == "csv" {
		text.WriteString("time,level,user,msg\n")
	}
	for text.Len() < size {
		l.entries++
		text.WriteString(l.entry())
		for i := 0; l.one(6) && l.style != "csv"; i++ {
			fmt.Fprintf(&text, "\tat frame %d %s %s\n", i, l.word(), l.padding())
		}
	}
	return text.String()
}

// word is seldom one that is searched for.
func (l *growingLog) word() string {
	if l.one(60) {
		return fmt.Sprint(l.pick("needle-", "needle-", "NEEDLE-", "Zoé-needle-"), l.IntN(6))
	}
	return l.pick("request", "response", "timeout")
}

func (l *growingLog) padding() string { return strings.Repeat("padding ", l.IntN(300)) }

func (l *growingLog) entry() string {
	at := indexEpoch.Add(time.Duration(l.entries) * 36 * time.Second)
	level, user, message := l.pick("info", "info", "error"), l.word(), l.word()+" "+l.padding()
	switch {
	case !l.one(150):
	case l.oddity == "long line":
		message += strings.Repeat("long ", indexBlock/2) + l.pick("needle-1", "")
	case l.oddity == "bad time":
		return "2025-13-45 25:61:00 " + message + "\n"
	case l.oddity == "disorder":
		at = at.Add(time.Duration(l.IntN(600)-300) * time.Minute)
	case l.oddity == "\r":
		message += l.oddity
	default:
		user = l.oddity
	}
	json := fmt.Sprintf(`{"time":"%s","level":"%s","user":"%s","msg":"%s"}`, at.Format(time.RFC3339), level, user, message)
	pairs := fmt.Sprintf("%s user=%s %s\n", strings.ToUpper(level), user, message)
	switch l.style {
	case "json":
		return json + "\n"
	case "text":
		return at.Format("2006-01-02 15:04:05 ") + pairs
	case "syslog":
		return at.Format(time.Stamp) + " host app[7]: " + pairs
	case "dateless":
		return at.Format("15:04:05 ") + pairs
	case "day first":
		return at.AddDate(0, 0, 5).Format("02/01/2006 15:04:05 ") + pairs
	case "csv":
		return fmt.Sprintf("%s,%s,%s,\"%s%s\"\n", at.Format(time.RFC3339), level, user, message, l.pick("", "", "\nmore"))
	case "no times":
		return pairs
	}
	return l.inContainer(at, json, user)
}

// inContainer wraps a line, and may cut it in the middle of a word.
func (l *growingLog) inContainer(at time.Time, line, word string) (wrapped string) {
	parts := []string{line + "\n"}
	if cut := strings.Index(line, word) + len(word)/2; strings.Contains(word, "needle") && l.one(2) {
		parts = []string{line[:cut], line[cut:] + "\n"}
	}
	for _, part := range parts {
		when := at.Format("2006-01-02T15:04:05.000000000Z")
		if whole, ends := strings.CutSuffix(part, "\n"); l.style == "docker" {
			wrapped += fmt.Sprintf(`{"log":%q,"stream":"stdout","time":%q}`+"\n", part, when)
		} else if ends {
			wrapped += when + " stdout F " + whole + "\n"
		} else {
			wrapped += when + " stdout P " + part + "\n"
		}
	}
	return wrapped
}

// packed returns a text in one of the forms that are decoded.
func (g *generator) packed(text string) string {
	var out bytes.Buffer
	switch g.IntN(6) {
	case 0:
		return "\xef\xbb\xbf" + text
	case 1:
		out.WriteString("\xff\xfe")
		for _, c := range []byte(text) {
			out.Write([]byte{c, 0})
		}
	case 2:
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(64<<10), zstd.WithEncoderConcurrency(1))
		for frame := range slices.Chunk([]byte(text), 100_000) {
			out.Write(encoder.EncodeAll(frame, nil))
		}
	default:
		w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
		fmt.Fprint(w, g.pick("", "", "\xef\xbb\xbf"), text)
		w.Close()
		out.WriteString(g.pick("", "", "", "", "", "", "trailing bytes"))
	}
	return out.String()
}

// indexedSearch returns the flags and the pattern of a search that an index may help.
func (g *generator) indexedSearch() (args []string) {
	maybe := func(chance int, choices ...string) {
		if g.one(chance) {
			args = append(args, strings.Fields(g.pick(choices...))...)
		}
	}
	moment := func() string { return indexEpoch.Add(time.Duration(g.IntN(500)) * time.Minute).Format(time.RFC3339) }
	needle := fmt.Sprint("needle-", g.IntN(8))
	maybe(1, "-j1", "-j2", "-j3")
	maybe(2, "-n", "-nb", "-c", "-L", "-l", "-on", "--json", "--count-matches", "--stats", "--fields=user,@time", "--top=3 --fields=user", "--last=2", "--merge")
	maybe(3, "-A1", "-B2", "-C3", "-C40", "-m2", "-m1 -A5", "--passthru")
	maybe(3, "--record", "--record", `--record=^[^[:space:]]`)
	maybe(6, "-a", "-I", "-U", "-z", "--strip-ansi", "--archives", "--encoding=latin1", "--sorted", "--time-zone=Asia/Tokyo", "--shard=2/3")
	maybe(6, "--and=timeout", "--and="+needle, "--not=timeout", "--level=error")
	pattern := g.pick(needle, needle, needle, "-i "+needle, "-w "+needle, "-E needle-[12]|NEEDLE-3", "-e "+needle+" -e absent", "Zoé-"+needle, "-v padding",
		`--multiline -E `+needle+`.*\n.*frame`, `--multiline -E padding.\n.*`+needle, "--where=user="+needle+" -e.", "--where=nobody=x "+needle)
	if g.one(3) {
		since, until := moment(), moment()
		maybe(1, "--since="+since, "--until="+until, "--since="+min(since, until)+" --until="+max(since, until))
		pattern = g.pick(pattern, "timeout", "e")
	}
	return append(args, strings.Fields(pattern)...)
}
