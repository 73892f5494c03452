package stamp

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	east    = time.FixedZone("", 2*3600)
	changed = time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)
)

// times returns each line's time in UTC, or "-" if it has no timestamp.
func times(layout Layout, changed time.Time, lines ...string) (out []string, _ error) {
	got, err := readLog(Options{Layout: layout}, Source{Changed: changed, File: true}, lines)
	return got.times, err
}

// A reading is what a reader has made of a log.
type reading struct {
	times  []string // in UTC, or "-"
	starts []bool   // whether each has something like a timestamp, and so starts a record
	doubt  *Doubt   // the first
	line   int64    // of that
}

// readLog reads lines as a search does. Unless the options have a window, it has one from
// 1990 up to the last change.
func readLog(opts Options, source Source, lines []string) (got reading, _ error) {
	opts.Zone = cmp.Or(opts.Zone, east)
	if !opts.timed() {
		opts.Since = time.Date(1990, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	var r Reader
	r.Reset(&opts, source, nil)
	for i, line := range lines {
		if IsDirective([]byte(line)) {
			r.Direct([]byte(line))
		}
		s, err := r.Read([]byte(line))
		if err == nil && r.WantsLaterLines(s) {
			if whole := strings.NewReader(strings.Join(lines, "\n")); source.File {
				err = r.InferFromFile(io.NewSectionReader(whole, 0, whole.Size()), '\n')
			} else {
				err = r.InferFromStream(strings.NewReader(strings.Join(lines[i+1:], "\n")), '\n')
			}
			s = r.Look([]byte(line))
		}
		if err != nil {
			return got, err
		}
		text := "-"
		if s.Known {
			text = s.UTC().Format("2006-01-02 15:04:05.999999999")
		}
		got.times = append(got.times, text)
		got.starts = append(got.starts, i == 0 || s.Placement != nil && s.Placement.Stamped)
		if got.doubt == nil && s.Doubt != nil {
			got.doubt = s.Doubt
			got.line = int64(i + 1)
		}
	}
	if got.doubt == nil {
		got.doubt, got.line = r.Doubt()
	}
	return got, r.Err()
}

func TestKnownFormats(t *testing.T) {
	for want, lines := range map[string][]string{
		"2026-03-01 12:00:05": {
			"2026-03-01T14:00:05 local", "2026-03-01 14:00:05", "2026-03-01T12:00:05Z x",
			"2026-03-01T13:00:05+01:00", "2026-03-01T06:30:05-0530 x",
			"2026-03-01 11:00:05-01 x", "2026-03-01 13:00:05 +0100 CET",
			"2026-03-01 12:00:05 UTC [7] LOG", "2026-03-01 07:00:05 EST", "20260301T120005Z",
			"2026-03-01 14:00:05 -12 items", "2026-03-01 14:00:05 ZEBRA",
			"2026-03-01 14:00:05 ESTIMATE", "2026-03-01 14:00:05 INFO",
			"[2026-03-01 14:00:05] x", "INFO  [main] 2026-03-01 14:00:05 x",
			"\x1b[90m2026-03-01T12:00:05Z\x1b[0m x", "<34>1 2026-03-01T12:00:05Z host",
			"2026/03/01 14:00:05 main.go:3: x", "app: 2026/03/01 14:00:05 x", "2026/03/01 14:00:05 [error] 7#7: x",
			"Mar  1 14:00:05 host sshd[1]: 2020-01-01 00:00:00", "<13>Mar 01 14:00:05 host", "Sun Mar  1 12:00:05 UTC 2026",
			`10.0.0.1 - ann [01/Mar/2026:05:00:05 -0700] "GET /?ts=1700000000"`,
			"[Sun Mar 01 14:00:05 2026] [error] x", "01-Mar-2026 14:00:05 INFO",
			"2026-03-01 15:00:05 +03 [7] LOG", "2026-03-01 09:00:05 -03 [7] LOG",
			"2026-03-01 02:00:05 PM x", "Sun Mar  1 12:00:05 PM UTC 2026", "Mar 01, 2026 2:00:05 PM x",
			"[GIN] 2026/03/01 - 14:00:05 | 200", `[01/Mar/2026 14:00:05] "GET /?from=2020-01-01T00:00:00"`,
			`{"time":"01\/Mar\/2026:12:00:05 +0000"}`, "I20260301 14:00:05 x",
			"1.772366405e+09 x", `{"timeMillis":1.772366405E12}`,
			"1772366405 x", "[1772366405] x", "1772366405000,x",
			`{"level":"info","msg":"\"time\":\"2020-01-01T00:00:00Z\"","in":{"time":"2021-01-01T00:00:00Z"},"time":"2026-03-01T12:00:05Z"}`,
			`{"date": "1990-01-01 00:00:00", "ts" : 1772366405}`,
			`{"@timestamp":"2026-03-01T12:00:05Z"}`, `{"time":12,"t":1772366405000}`,
			`{"t":{"$date":"2026-03-01T12:00:05Z"}}`,
			`{"msg":"` + strings.Repeat("x", 5000) + `","Timestamp":"2026-03-01T12:00:05Z"}`,
			`level=info msg="at time=2020-01-01T00:00:00Z x" ts=2026-03-01T12:00:05Z`, `time="2026-03-01 14:00:05" level=info`,

			"2026.03.01 14:00:05", "2026:03:01-14:00:05 x", "20260301 14:00:05 x", "20260301.140005 x", "[20260301-14:00:05]", "20260301140005 x",
			"260301 140005 17 INFO", "260301 14:00:05 [Note]", "2026-060T14:00:05", "2026-03-01-14.00.05.000000+120 x", "2026-03-01\t14:00:05\tx",
			`"2026-03-01","14:00:05",x`, "[2026-03-01][14:00:05][x]", "2026年3月1日 14:00:05", "2026-Mar-01 14:00:05", "  812:20260301:140005.000 x",
			"Mar-01 14:00:05 x", "Mar-01-26 14:00:05 x", "March 1st 2026, 2:00:05 pm", "1 Mar 14:00:05 x", "01-Mar-26 14:00:05", "Mar  1 14:00:05 2026 host",
			"Sun, 01 Mar 2026 12:00:05 GMT", "14:00:05 2026-03-01 x", "12:00:05 UTC Sun Mar 1 2026", "[03.01 14:00:05] x", "01.03.2026 14:00:05",
			"3/1/2026 2:00:05 PM x", "26/03/01 14:00:05 INFO x", "03/01/2026-14:00:05.000000 [**]",
			"2026-03-01 22:00:05 AEST x", "2026-03-01 07:00:05 CDT x", "2026-03-01 13:00:05 BST", "2026-03-01 07:00:05 America/New_York x",
			"[CET 2026-03-01 13:00:05] x", "2026-03-01 20:00:05 GMT+8", "2026-03-01 13:00:05 (CET)", "Mar  1 13:00:05 CET: %SYS-5", "2026-03-01 14:00:05 POST /",
			"4711 1772366405 x", "17 node-2 disk full 1772366405 x", "type=LOGIN msg=audit(1772366405.000:45): x", "@4000000069a42a4f00000000 x",
			"\x1b[36mcart-1  |\x1b[0m \x1b[2m2026-03-01\x1b[0m \x1b[2m14:00:05\x1b[0m x", `cart-1  | {"msg":"x","time":1772366405000}`,
			`[pod/cart-x/cart] {"ts":1772366405}`, "cart-1  | level=info ts=1772366405", `<189>date=2026-03-01 time=13:00:05 tz="+0100" x=y`,
			`{"end_time":"2026-03-02T00:00:00Z","start_time":"2026-03-01T12:00:05Z"}`, `{"Started_At":1772366405}`, `{"stamp_of_ours":"2026-03-01T12:00:05Z"}`,
			`{"a":[{"b":[{"timeUnixNano":"1772366405000000000"}]}]}`, `{"moment":"2026-03-01T12:00:05Z","n":7}`,
			`<Event><TimeCreated SystemTime='2026-03-01T12:00:05Z'/>`, "CEF:0|a|b|1|2|the long name of it|3|src=::1 rt=1772366405000",
		},
		"2026-03-01 12:00:05.25": {
			"2026-03-01 14:00:05,250 - root", "2026-03-01T12:00:05.250000000000Z",
			"2026/03/01 14:00:05.250000 x", "I0301 14:00:05.250000  12 a.go:1] x",
			"E0301 14:00:05.25", "[Sun Mar 01 14:00:05.250000 2026] [core:error]", "1772366405.25 x",
			"2026-03-01 12:00:05:250 +0000 x", "(Sun Mar  1 14:00:05:250000 2026) x", "Mar 1, 2026 @ 14:00:05.250", "03-01 14:00:05.250  17 I x",
			`{"instant":{"epochSecond":1772366405,"nanoOfSecond":250000000}}`, "20260301140005250 x",
			"1772366405250 x", `{"ts":1772366405250000}`, `{"ts":1.77236640525e+09}`,
		},
		"2026-03-01 07:07:05.004": {"20260301-9:7:5:4|x"},
		"2026-05-31 12:00:05.123": {"14:00:05.123 [main] INFO token expires 2020-01-01T00:00:00Z", "[INFO] 14:00:05.123 x", "cart-1  | 14:00:05.123 x"},
		"2026-03-01 12:00:00":     {"2026-03-01 14:00 x", "2026-03-01T12:00Z"},
	} {
		for _, line := range lines {
			// Many times over, so that it is read both while learning and after.
			got, err := readLog(Options{}, Source{Changed: changed, File: true}, slices.Repeat([]string{line}, 2*votesToLearn))
			if err != nil || !slices.Equal(slices.Compact(got.times), []string{want}) || got.doubt != nil {
				t.Errorf("%.80q: %q, %v, doubt %v, want %s", line, slices.Compact(got.times), err, got.doubt, want)
			}
		}
	}
}

func TestWhatCannotBeRead(t *testing.T) {
	for _, line := range []string{
		"", "hello", "2026-02-30 10:00:00", "2026-03-01 24:00:00", "2026-03-01 only a date",
		"12345 x", "9999999999 x", "00:11:22:33:44:55", "10.10.10.10:22", "2026-03-01 123456 rows",
		"1772366405abc", "\tat 2026-03-01 14:00:05", `{"time":"0001-01-01T00:00:00Z"}`,
		strings.Repeat("x ", maxStartOffset) + "2026-03-01 14:00:05", "v12026-03-01 14:00:05",
	} {
		if got, err := times("", changed, line); !errors.Is(err, ErrNone) {
			t.Errorf("%.80q: %q, %v", line, got, err)
		}
	}
	got, err := times("", changed, slices.Repeat([]string{"x"}, 2*maxLearningLines)...)
	if len(got) != maxLearningLines-1 || !errors.Is(err, ErrNone) {
		t.Errorf("an endless log without stamps: %v after %d lines", err, len(got))
	}
	if _, err := times("%H:%M", changed, append(slices.Repeat([]string{"x"}, 2*maxLearningLines), "14:00")...); err != nil {
		t.Errorf("a layout that fits late: %v", err)
	}
}

func TestDatesInMessagesAreNotTimestamps(t *testing.T) {
	others := []string{
		"ValueError: it expired at 2020-01-01 00:00:00", "1700000000 rows",
		"  2020-01-01 00:00:00", "KeyError: 2020-01-01 00:00:00",
	}
	for _, header := range []string{"2026-03-01 14:00:05 x", "ERROR 2026-03-01 14:00:05 x", `{"time":"2026-03-01 14:00:05"}`} {
		for _, records := range []int{1, 2 * votesToLearn} {
			got, err := times("", changed, append(slices.Repeat([]string{header}, records), others...)...)
			if err != nil || !slices.Equal(got[records:], []string{"-", "-", "-", "-"}) {
				t.Errorf("after %d of %q: %q, %v", records, header, got[records:], err)
			}
		}
	}
	got, err := times("", changed, "Log opened at 2020-01-01 00:00:00", "Mar  1 14:00:05 host x")
	if err != nil || got[1] != "2026-03-01 12:00:05" {
		t.Errorf("after a banner: %q, %v", got, err)
	}
}

func TestReliableFormatsMayBeMixed(t *testing.T) {
	others := []string{"Mar  1 14:00:05 host", `::1 - - [01/Mar/2026:12:00:05 +0000] "GET /"`, `{"ts":1772366405}`, "W0301 14:00:05 x"}
	for _, first := range []int{1, 2 * votesToLearn} {
		got, err := times("", changed, append(slices.Repeat([]string{"2026/03/01 14:00:05 [notice]"}, first), others...)...)
		if err != nil || !slices.Equal(slices.Compact(got), []string{"2026-03-01 12:00:05"}) {
			t.Errorf("after %d lines: %q, %v", first, got, err)
		}
	}
}

func TestMissingYearIsTheLatestThatIsNotAfterTheChange(t *testing.T) {
	january := time.Date(2026, 1, 1, 0, 10, 0, 0, east)
	got, err := times("", january, "Feb 29 12:00:00 a", "Jan  3 00:12:00 a", "Dec 31 23:59:59 a", "Jan  1 00:10:01 a")
	want := []string{"2024-02-29 10:00:00", "2025-01-02 22:12:00", "2025-12-31 21:59:59", "2025-12-31 22:10:01"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("%q, %v, want %q", got, err, want)
	}
}

func TestLayoutsReadWhatPackageTimeWrites(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for strftime, goLayout := range map[string]string{
		"%d/%m/%Y %T": "02/01/2006 15:04:05", "%D %r": "01/02/06 03:04:05 PM",
		"%A, %-d %B %Y at %l:%M:%S%P": "Monday, 2 January 2006 at 3:04:05pm",
		"%Y%m%d%H%M%S":                "20060102150405", "%Y.%j %T.%3N %:z": "2006.002 15:04:05.000 -07:00",
		"[%h %e %T]": "[Jan _2 15:04:05]", "100%% %F %T": "100% 2006-01-02 15:04:05",
		"audit(%s:": "", " %FT%T": " 2006-01-02T15:04:05",
	} {
		layout, err := ParseLayout(strftime)
		if err != nil {
			t.Fatal(err)
		}
		for range 200 {
			when := changed.Add(-time.Duration(rng.IntN(360*24*3600)) * time.Second).In(east)
			line := strings.Replace(when.Format(strings.TrimPrefix(goLayout, "100")), "%", "100%", 1)
			if goLayout == "" {
				line = fmt.Sprintf("type=X msg=audit(%d.000:7)", when.Unix())
			}
			if got, err := times(layout, changed, line); err != nil || got[0] != when.UTC().Format(time.DateTime) {
				t.Fatalf("%q on %q: %q, %v", strftime, line, got, err)
			}
		}
	}
	if got, _ := times("%H:%M", changed, "01:00", "23:00"); !slices.Equal(got, []string{"2026-05-31 23:00:00", "2026-05-31 21:00:00"}) {
		t.Errorf("times without a date: %q", got)
	}
	for _, bad := range []string{"", "%", "%Q", "%Y", "%Y-%m %T", "%F %I:%M", "2006-01-02", "%~"} {
		if _, err := ParseLayout(bad); err == nil {
			t.Errorf("%q passes for a layout", bad)
		}
	}
}

func TestBounds(t *testing.T) {
	now := time.Date(2026, 3, 10, 1, 0, 0, 0, east)
	for text, want := range map[string]string{
		"2026-03-01T14:00:05Z": "03-01 16:00:05", "2026-03-01t14:00:05.0-01:00": "03-01 17:00:05",
		"2026-03-01 14:00":    "03-01 14:00:00",
		"2026-03-01 14:00:05": "03-01 14:00:05", "2026-03-01": "03-01 00:00:00",
		"14:00": "03-10 14:00:00 now", "9:05:07": "03-10 09:05:07 now",
		"15m": "03-10 00:45:00 now", "2h": "03-09 23:00:00 now", "3d": "03-07 01:00:00 now",
		"1w1d1h30m": "03-01 23:30:00 now", "0s": "03-10 01:00:00 now",
		"now": "03-10 01:00:00 now", "Today": "03-10 00:00:00 now", "yesterday": "03-09 00:00:00 now", "tomorrow": "03-11 00:00:00 now",
		"yesterday 14:00": "03-09 14:00:00 now", "2:00:05pm  yesterday": "03-09 14:00:05 now", "yesterday 14:00 UTC": "03-09 16:00:00 now",
		"1 hour ago": "03-10 00:00:00 now", "2 days ago": "03-08 01:00:00 now", "1h 30min ago": "03-09 23:30:00 now", "-1h": "03-10 00:00:00 now",
		"1 week 5 seconds ago": "03-03 00:59:55 now", "2 months ago": "01-10 01:00:00 now", "-2 days": "03-08 01:00:00 now", "90m ago": "03-09 23:30:00 now",
		"@1772373600": "03-01 16:00:00", "@1772373605.5": "03-01 16:00:05", "@1772373605000": "03-01 16:00:05", "@0": "01-01 02:00:00",
		"@": "", "@x": "", "ago": "", "-": "", "hour ago": "", "2 hours": "", "1 parsec ago": "", "5 ago": "", "9999 years ago": "", "yesterday 25:00": "",
		"": "", "15": "", "1d-1h": "", "2026-02-30": "",
		"25:00": "", "2026-03-01 14": "", "999999d": "", "01/03/2026": "",
	} {
		bound, relative, err := ParseBound(text, now)
		got := bound.In(east).Format("01-02 15:04:05") + map[bool]string{true: " now"}[relative]
		if err != nil {
			got = ""
		}
		if got != want {
			t.Errorf("%q: %q, %v, want %q", text, got, err, want)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for name, line := range map[string]string{
		"iso":    "2026-03-01T14:00:05.123Z INFO started",
		"syslog": "Mar  1 14:00:05 host sshd[1]: started",
		"access": `10.0.0.1 - - [01/Mar/2026:14:00:05 +0000] "GET / HTTP/1.1" 200`,
		"none":   "java.lang.IllegalStateException: the cart of user 17 has no address, and cannot be checked out",
	} {
		b.Run(name, func(b *testing.B) {
			var r Reader
			r.Reset(&Options{Zone: east, Since: changed}, Source{Changed: changed}, nil)
			for text := []byte(line); b.Loop(); {
				_, _ = r.Read(text)
			}
		})
	}
}
