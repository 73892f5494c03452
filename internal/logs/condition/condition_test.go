package condition

import (
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

func TestConditions(t *testing.T) {
	for _, c := range []struct {
		condition  string
		pass, fail []string // values in JSON; one that cannot be compared has a ? before it
	}{
		{"a=500", []string{`500`, `5e2`, `500.0`, `"500"`}, []string{`50`, `"500.0"`, `null`}},
		{`a="500"`, []string{`500`, `"500"`}, []string{`5e2`}},
		{"a != 500", []string{`501`, `"x"`, `null`}, []string{`5e2`}},
		{"a>=500", []string{`500`, `1000`, `"1000"`, `1e999`}, []string{`99`, `-1000`, `?"x"`, `""`, `?true`, `null`, `"-"`}},
		{"a<-1", []string{`-2`, `-10`, `-1.5`}, []string{`-1`, `-0`, `2`}},
		{"a=0", []string{`-0`, `0.0`}, []string{`1e-9`}},
		{"a>9007199254740992", []string{`9007199254740993`}, []string{`9007199254740992`}},
		{"a<b", []string{`"a"`, `"B"`}, []string{`"b"`, `"é"`}},
		{"a<010", []string{`"09"`, `"+5"`, `".5"`, `"-007"`, `"00"`, `9`}, []string{`"010"`, `"+10"`, `?"."`, `?"+"`, `?"0x"`, `?"+-1"`, `?"e1"`}},
		{"a=7", []string{`7`}, []string{`"007"`}},
		{"a>100ms", []string{`"1.5s"`, `"2m3s"`, `"100001µs"`}, []string{`"50ms"`, `"0.1s"`, `?500`, `?"long"`, `0`}},
		{"a>2d", []string{`"100h"`, `"1w"`, `"2d1s"`, `"2.5 days"`}, []string{`"3h"`, `"48h"`, `"-3d"`, `?"3dx"`}},
		{"a=1.5s", []string{`"1500ms"`}, []string{`"1.5m"`, `?1.5`, `"x"`}},
		{"took_ms>0.5s", []string{`501`, `"1s"`}, []string{`500`}},
		{"a>1MB", []string{`"1MiB"`, `"977 KiB"`, `"1M"`, `"1000001B"`, `"1.1Gi"`}, []string{`"1000kB"`, `"976K"`, `?2000000`, `?"5m"`}},
		{"bytesSent>=1KiB", []string{`1024`}, []string{`1000`}},
		{"level>=warn", []string{`"WARNING"`, `"error"`, `"Critical"`}, []string{`"info"`, `"trace"`, `?"zebra"`}},
		{"a>=warn", []string{`"error"`, `"zebra"`}, []string{`"apple"`, `"info"`}},
		{"a=warn", []string{`"warn"`}, []string{`"WARN"`, `"warning"`}},
		{"a>=2026-03-01T14:00:00Z", []string{`"01/Mar/2026:15:00:00 +0100"`, `1772373600`, `1772373600000`, `"Sun, 01 Mar 2026 14:00:00 GMT"`},
			[]string{`"2026-03-01T14:59:59+01:00"`, `"2026-03-01"`, `?"soon"`, `?"02/03/2026 14:00:00"`}},
		{"a=2026-03-01T14:00:00Z", []string{`"2026-03-01 15:00:00 +0100 CET"`}, []string{`"2026-03-01T14:00:01Z"`}},
		{"a>=2026-03-01T14:00", []string{`"2026-03-01T14:00:00+09:00"`, `"2026-03-01 14:00:00"`, `1772373600`}, []string{`"2026-03-01T13:59:00-05:00"`}},
		{"a<1772373600", []string{`"2026-03-01T13:59:59Z"`, `5`}, []string{`"2026-03-01T14:00:00Z"`}},
		{"a<14:00", []string{`"13:59:00"`}, []string{`"14:01:00"`, `?"2026-03-01T13:00:00Z"`}},
		{"a>=5xx", nil, []string{`?503`}},
		{"a=12e4567", []string{`12e4567`}, []string{`98e7654`}},
		{"a=0", []string{`0e1`}, []string{`0e12345`}},
		{"a>=2026-03", []string{`"2026-03-01"`}, []string{`"2026-02-28"`}},
		{"a=<nil>", []string{`"<nil>"`}, []string{`null`}},
		{`a=">5"`, []string{`">5"`}, []string{`6`}},
		{"a==<5", []string{`"<5"`}, []string{`4`}},
		{"a=x and y", []string{`"x and y"`}, []string{`"x"`}},
		{"a=", []string{`""`}, []string{`0`, `null`}},
		{"a==x=y", []string{`"x=y"`}, []string{`"=x=y"`}},
		{"a=true", []string{`true`}, []string{`"True"`}},
	} {
		condition, err := Parse(c.condition)
		if err != nil {
			t.Fatal(c.condition, err)
		}
		for i, value := range append(c.pass, c.fail...) {
			value, incomparable := strings.CutPrefix(value, "?")
			var paths fields.Paths
			slot := paths.Add("a")
			set := fields.NewSet(&paths)
			set.PutJSON([]byte(`{"a":` + value + "}"))
			v := set.Value(slot)
			if got := condition.NewTester(time.UTC).Test(v.Kind, v.AppendText(nil)); got != (Result{(i < len(c.pass)) != condition.Negated, incomparable}) || v.Kind == fields.Missing {
				t.Errorf("%s for %s: %v", c.condition, value, got)
			}
		}
	}
	for _, bad := range []string{"", "a", "=1", "a!1", "!", "?", "!a=1", " >1", "a=>5", "a=<5", "a<>5", "a>", "a>=4,a<5", "a>=4 and a<5", "a=x || b=y"} {
		if _, err := Parse(bad); err == nil {
			t.Errorf("%q is taken", bad)
		}
	}
}

func FuzzCondition(f *testing.F) {
	f.Add("a>=1h30m", "90 min")
	f.Add("a<2026-03-01 14:00", "1 Mar 2026 13:00:00")
	f.Add("bytes!=1.5KiB", "1536")
	f.Fuzz(func(t *testing.T, text, value string) {
		c, err := Parse(text)
		if err != nil {
			return
		}
		tester := c.NewTester(time.UTC)
		if tester.Test(fields.Bare, []byte(value)).Holds && !strings.Contains(value, string(c.Needle())) {
			t.Errorf("%q holds for %q, which lacks %q", text, value, c.Needle())
		}
		if own := tester.Test(fields.Bare, c.Value); c.Operator < Matches && own.Holds != (c.Operator != Less && c.Operator != Greater) {
			t.Errorf("%q for its own value: %+v", text, own)
		}
	})
}
