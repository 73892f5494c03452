//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// A logEvent is what one entry of a log says, in any format.
type logEvent struct {
	time                       time.Time
	level, user, path, message string
	status, millis             int
	trace                      []string
}

// A logFormat is a file of events, and the questions that have answers in it.
type logFormat struct {
	file       string
	header     string
	write      func(e logEvent) string
	fields     []string
	conditions []string
	timeFields []string
}

var (
	jsonFields     = []string{"user", "level", "http.status", "http.path", "msg", "time", "tags.0", "tags", "http", "took", "absent"}
	jsonConditions = []string{
		"level=error", "level!=info", "http.status>=500", "http.status=5e2", `http.status="200"`, "http.ms<100", "took>1s",
		"http.path~^/(pay|cart)", "tags.1=ann", "user=Zoé", "time>=2026-03-01T14:01", `msg=said "no"`,
	}
	logfmtFields     = []string{"user", "level", "status", "path", "msg", "ts", "took", "absent"}
	logfmtConditions = []string{"level=error", "user!=ann", "status>404", "took<=500ms", "msg=café closed", "msg~[Tt]imeout"}
)

var logFormats = []logFormat{
	{file: "api.jsonl", write: logEvent.asJSON, fields: jsonFields, conditions: jsonConditions, timeFields: []string{"time", "event.start", "epoch"}},
	{file: "api.logfmt", write: logEvent.asLogfmt, fields: logfmtFields, conditions: logfmtConditions, timeFields: []string{"ts", "begun"}},
	{
		file: "access.log", write: logEvent.asAccessLine,
		fields:     []string{"path", "host", "ident", "user", "time", "request", "method", "protocol", "status", "bytes", "referer", "agent", "remote_addr", "rt"},
		conditions: []string{"status>=500", "path=/pay", "user=bob", "bytes<900", "agent~^curl", "remote_addr!=192.0.2.4", "rt>0.5"},
	},
	{
		file: "docker.jsonl", write: wrapped(logEvent.asJSON, inDocker), timeFields: []string{"time"},
		fields:     []string{"user", "stream", "time", "http.status", "msg", "log"},
		conditions: []string{"level=error", "stream=stderr", "http.status<404"},
	},
	{file: "docker.log", write: wrapped(logEvent.asText, inDocker), fields: []string{"user", "stream", "log"}, conditions: []string{"user=ann", "log~Cart"}},
	{file: "cri.jsonl", write: wrapped(logEvent.asJSON, inCRI), fields: jsonFields, conditions: jsonConditions[:3], timeFields: []string{"event.start"}},
	{file: "cri.log", write: wrapped(logEvent.asText, inCRI), fields: []string{"user", "status"}, conditions: []string{"status=500"}},
	{file: "compose.log", write: wrapped(logEvent.asLogfmt, inCompose), fields: logfmtFields, conditions: logfmtConditions[:2], timeFields: []string{"begun"}},
	{file: "syslog", write: wrapped(logEvent.asText, inSyslog), fields: []string{"user", "status"}, conditions: []string{"user=bob"}},
	{file: "traces.log", write: logEvent.asText, fields: []string{"user", "status"}, conditions: []string{"status!=200"}},
	{file: "coloured.log", write: logEvent.asColouredText},
	{
		file: "w3c.log", write: logEvent.asW3CLine,
		header: "#Version: 1.0\n#Date: 2026-03-01 14:00:00\n#Fields: time cs-username cs-uri-stem sc-status time-taken\n",
	},
}

func (e logEvent) asJSON() string {
	const layout = `{"time":%q,"level":%q,"user":%q,"http":{"status":%d,"path":%q,"ms":%d},"took":"%v","tags":["web",%[3]q],"event":{"start":%[8]q},"epoch":%d,"msg":%q}` + "\n"
	return fmt.Sprintf(layout, e.time.Format(time.RFC3339), e.level, e.user, e.status, e.path, e.millis, e.took(),
		e.time.Add(-time.Hour).Format(time.RFC3339), e.time.Add(time.Minute).UnixMilli(), strings.Join(append([]string{e.message}, e.trace...), "\n"))
}

func (e logEvent) asLogfmt() string {
	return fmt.Sprintf("ts=%s level=%s user=%s status=%d path=%s took=%v begun=%q msg=%q\n",
		e.time.Format(time.RFC3339), e.level, e.user, e.status, e.path, e.took(), e.time.Add(-time.Minute).Format(time.DateTime), e.message)
}

func (e logEvent) asAccessLine() string {
	return fmt.Sprintf(`192.0.2.%d - %s [%s] "GET %s HTTP/1.1" %d %d "-" "curl/8.%d (%s)" rt=%.3f`+"\n",
		e.millis%9, e.user, e.time.In(time.FixedZone("", 3600)).Format("02/Jan/2006:15:04:05 -0700"), e.path, e.status, e.millis, e.millis%3, e.level, e.took().Seconds())
}

func (e logEvent) asW3CLine() string {
	return fmt.Sprintf("%s %s %s %d %d\n", e.time.Format(time.TimeOnly), e.user, e.path, e.status, e.millis)
}

func (e logEvent) asText() string {
	first := fmt.Sprintf("%s %s user=%s status=%d %s %s", e.time.Format(time.DateTime), strings.ToUpper(e.level), e.user, e.status, e.path, e.message)
	return strings.Join(append([]string{first}, e.trace...), "\n") + "\n"
}

func (e logEvent) asColouredText() string {
	return strings.NewReplacer("ERROR", "\x1b[1;31mERROR\x1b[0m", "user=", "\x1b[2muser\x1b[0m=", "/pay", "/p\x1b[Kay").Replace(e.asText())
}

func (e logEvent) took() time.Duration { return time.Duration(e.millis) * time.Millisecond }

func (e logEvent) stream() string {
	if e.level == "error" {
		return "stderr"
	}
	return "stdout"
}

// wrapped returns a format that puts a wrapper around each line of another.
func wrapped(inner func(logEvent) string, wrap func(e logEvent, line string) string) func(logEvent) string {
	return func(e logEvent) string {
		var out strings.Builder
		for line := range strings.Lines(inner(e)) {
			out.WriteString(wrap(e, line))
		}
		return out.String()
	}
}

// wrapperTime is a little later than the event's own, so that an answer shows which was read.
func (e logEvent) wrapperTime() string {
	return e.time.Add(2500 * time.Millisecond).Format("2006-01-02T15:04:05.000000000Z")
}

func inDocker(e logEvent, line string) string {
	return fmt.Sprintf(`{"log":%q,"stream":%q,"time":%q}`+"\n", line, e.stream(), e.wrapperTime())
}

// inCRI writes some lines in two parts, as a runtime does with long ones.
func inCRI(e logEvent, line string) string {
	prefix := e.wrapperTime() + " " + e.stream()
	if cut := strings.Index(line, "user"); cut > 0 && e.millis%11 == 0 {
		return prefix + " P " + line[:cut] + "\n" + prefix + " F " + line[cut:]
	}
	return prefix + " F " + line
}

func inCompose(e logEvent, line string) string {
	return fmt.Sprintf("cart-%d  | %s", 1+e.millis%2, line)
}

func inSyslog(e logEvent, line string) string {
	return e.time.Format(time.Stamp) + " node3 shop[41]: " + line
}

// text has an event about every second from 2026-03-01 14:00:00 on, a little out of order.
func (f logFormat) text(events int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(len(f.file)), 4))}
	traces := [][]string{
		{"java.lang.NullPointerException: cart", "\tat com.shop.Cart.add(Cart.java:77)", "Caused by: java.io.IOException", "\t... 3 more"},
		{"Traceback (most recent call last):", `  File "pay.py", line 7, in send`, "KeyError: 77"},
		{"panic: timeout", "", "goroutine 1 [running]:", "main.main()", "\t/shop/main.go:12 +0x1d"},
	}
	var log strings.Builder
	log.WriteString(f.header)
	for i := range events {
		e := logEvent{
			time:    time.Date(2026, 3, 1, 14, 0, i+g.IntN(3), 0, time.UTC),
			level:   g.pick("info", "info", "warn", "error"),
			user:    g.pick("ann", "ann", "bob", "Zoé"),
			path:    g.pick("/health", "/cart", "/pay", "/cart?id=77"),
			message: g.pick("café closed", "Timeout after timeout", `said "no"`, "no error", `C:\shop`, "a\tb"),
			status:  []int{200, 200, 404, 500, 503}[g.IntN(5)],
			millis:  g.IntN(2000),
		}
		if e.level == "error" {
			e.trace = traces[g.IntN(len(traces))]
		}
		log.WriteString(f.write(e))
	}
	return log.String()
}

// logInputs returns the files of logFormats and some more, by their names.
func logInputs(t *testing.T) map[string]string {
	t.Helper()
	files := map[string]string{
		"big.jsonl":    logFormats[0].text(10_000), // 2.6 MiB: threads share a file from 2 MiB on
		"short.logfmt": logFormats[1].text(12),
		"list":         "api.jsonl\ntraces.log\naccess.log.gz\n",
		"list0":        "api.logfmt\x00tree/src/deep/er/a b.py\x00cri.log\x00",
	}
	for _, format := range logFormats {
		files[format.file] = format.text(150)
		files[format.file+".gz"] = gzipped(t, files[format.file])
	}
	return files
}
