package stamp

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// FuzzRead checks that no line upsets a reader, and that a timestamp's time does not
// depend on whether the reader is still learning.
func FuzzRead(f *testing.F) {
	f.Add("", "2026-03-01T14:00:05.25+01:00 x")
	f.Add("", `{"a":[{"b":"\""}],"ts":1772366405.1}`)
	f.Add("", `a="b c" time="Mar  1 14:00:05"`)
	f.Add("", `<![LOG[x]LOG]!><time="14:00:05.123+300" date="12-21-2026">`)
	f.Add("", "a-1  | Error: 01/03/2026, 2:00:05\u202fp.m. (W. Europe Standard Time)")
	f.Add("", "Sun Mar  1 14:00:05 WEST 2048 user.err app[7]: \tat a.B: x")
	f.Add("", `1 14:00:05--0800 Dec 01 {"UtcTime":"2:00PM","tz":"PT"}`)
	f.Add("", "2026-03-01T14:00:05.123456789+01:00 stdout F [1:2:0301/140005.1:INFO")
	f.Add("%j %I%p %Z %s.%f", "\x1b[1m366 12am GMT+01 17.5")
	f.Add("%a %d %b %Y %T", "terça-feira, 3 de fev. de 2026 às 2:00:05 μ.μ.")
	f.Add("", `[{"t":"\/Date(-1+0100)\/"},{"t":"мар. 1 14:00:05"}]`)
	f.Add("", "a;Date;time\n\"x\"\";1.3.2026;14:00\n1:signal-handler (1772366405) a b ts=1")
	f.Add("", "1 year 2.5h ago")
	f.Fuzz(func(t *testing.T, strftime, line string) {
		layout, _ := ParseLayout(strftime)
		got, _ := times(layout, changed, slices.Repeat([]string{line}, votesToLearn+1)...)
		if len(slices.Compact(got)) > 1 {
			t.Errorf("%q", got)
		}
		want, err := time.Parse(time.RFC3339Nano, line)
		if err == nil && layout == "" && want.Year() >= 1000 &&
			want.Format(time.RFC3339Nano) == line && !strings.Contains(line[19:], "24:") {
			if got[0] != want.UTC().Format("2006-01-02 15:04:05.999999999") {
				t.Errorf("%q, want %v", got, want)
			}
		}
		_, _, _ = ParseBound(line, changed)
		NewValueReader(east).Read([]byte(line))
		_, _ = readLog(Options{Since: changed}, file, strings.Split(line, "\n"))
		_, _ = readLog(Options{Placements: true}, file, strings.Split(line, "\n"))
		var r Reader
		r.Reset(&Options{Zone: east, Since: changed, Placements: true}, file, nil)
		r.Peek([]byte(line))
	})
}
