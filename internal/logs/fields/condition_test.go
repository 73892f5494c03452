package fields

import (
	"testing"
)

func TestConditions(t *testing.T) {
	for _, c := range []struct {
		condition  string
		pass, fail []string // values in JSON
	}{
		{"a=500", []string{`500`, `5e2`, `500.0`, `"500"`}, []string{`50`, `"500.0"`, `null`}},
		{`a="500"`, []string{`500`, `"500"`}, []string{`5e2`}},
		{"a != 500", []string{`501`, `"x"`, `null`}, []string{`5e2`}},
		{"a>=500", []string{`500`, `1000`, `"1000"`, `1e999`}, []string{`99`, `-1000`, `"x"`, `""`, `true`}},
		{"a<-1", []string{`-2`, `-10`, `-1.5`}, []string{`-1`, `-0`, `2`}},
		{"a=0", []string{`-0`, `0.0`}, []string{`1e-9`}},
		{"a>9007199254740992", []string{`9007199254740993`}, []string{`9007199254740992`}},
		{"a<b", []string{`"a"`, `"B"`}, []string{`"b"`, `"é"`}},
		{"a<010", []string{`"09"`, `"+5"`, `".5"`, `"-007"`, `"00"`, `9`}, []string{`"010"`, `"+10"`, `"."`, `"+"`, `"0x"`, `"+-1"`, `"e1"`}},
		{"a=7", []string{`7`}, []string{`"007"`}},
		{"a>100ms", []string{`"1.5s"`, `"2m3s"`, `"100001µs"`}, []string{`"50ms"`, `"0.1s"`, `500`, `"long"`}},
		{"a>=2026-03", []string{`"2026-03-01"`}, []string{`"2026-02-28"`}},
		{"a=<nil>", []string{`"<nil>"`}, []string{`null`}},
		{`a=">5"`, []string{`">5"`}, []string{`6`}},
		{"a==<5", []string{`"<5"`}, []string{`4`}},
		{"a=x and y", []string{`"x and y"`}, []string{`"x"`}},
		{"a=", []string{`""`}, []string{`0`, `null`}},
		{"a==x=y", []string{`"x=y"`}, []string{`"=x=y"`}},
		{"a=true", []string{`true`}, []string{`"True"`}},
	} {
		condition, err := ParseCondition(c.condition)
		if err != nil {
			t.Fatal(c.condition, err)
		}
		for i, value := range append(c.pass, c.fail...) {
			var paths Paths
			slot := paths.Add(condition.Path)
			set := NewSet(&paths)
			set.PutJSON([]byte(`{"a":` + value + "}"))
			v := set.Value(slot)
			if got := condition.Holds(v.Kind, v.AppendText(nil)); got != (i < len(c.pass)) || v.Kind == Missing {
				t.Errorf("%s for %s: %v", c.condition, value, got)
			}
		}
	}
	for _, bad := range []string{"", "a", "=1", "a!1", " >1", "a=>5", "a=<5", "a<>5", "a>", "a>=4,a<5", "a>=4 and a<5", "a=x || b=y"} {
		if _, err := ParseCondition(bad); err == nil {
			t.Errorf("%q is taken", bad)
		}
	}
}
