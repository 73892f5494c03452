package format

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

// parse returns the values at some paths of a line.
func parse(line []byte, paths ...string) (values []fields.Value) {
	var opts Options
	for _, path := range paths {
		opts.Paths.Add(path)
	}
	p := NewParser(&opts)
	p.Parse(line, nil)
	if p.Fault == Broken {
		p.Fields.Clear()
	}
	for slot := range fields.Slot(len(paths)) {
		values = append(values, *p.Fields.Value(slot))
	}
	return values
}

const absent = "(missing)"

func textAt(line, path string) string {
	v := parse([]byte(line), path)[0]
	if v.Kind == fields.Missing {
		return absent
	}
	return string(v.AppendText(nil))
}

func TestRead(t *testing.T) {
	const access = `::1 - ann [01/Mar/2026:14:00:05 +0000] "GET /a?b=1 HTTP/1.1" 404 17 "-" "say \"hi\"" rt=0.2`
	nested := func(depth int) string {
		return `{"b":1,"a":` + strings.Repeat("[", depth-1) + strings.Repeat("]", depth-1) + "}"
	}
	for _, c := range [][3]string{
		{`{"level" : "\u0065rror"}`, "level", "error"},
		{`{"\u006cevel":"a"}`, "level", "a"},
		{`{"a":{"level":"error"}}`, "level", absent},
		{`{"msg":"\"level\":\"error\""}`, "level", absent},
		{`{"a":{"b":{"c":1}}}`, "a.b.c", "1"},
		{`{"a.b":{"c":1}}`, "a.b.c", "1"},
		{`{"a":{"b.c":1}}`, "a.b.c", "1"},
		{`{"a":{"bc":1}}`, "a.b", absent},
		{`{"a":[5,{"b":null}]}`, "a.1.b", "null"},
		{`{"a":[5, 6]}`, "a", "[5, 6]"},
		{`{"a":1,"a":2}`, "a", "2"},
		{`{"a":"\ud83d\ude00\ud83d"}`, "a", "😀\ufffd"},
		{"{\"a\":1}\r", "a", "1"},
		{`{"a":1`, "a", absent},
		{`{"a":1,}`, "a", absent},
		{`{"a":1,"b":01}`, "a", absent},
		{`{"a":1,"b":"\x"}`, "a", absent},
		{`{"a":1} x`, "a", "1"},
		{nested(fields.MaxDepth), "b", "1"},
		{nested(fields.MaxDepth + 1), "b", "1"},

		{`cart-1  | {"a":1}`, "a", "1"},
		{`[pod/cart/c] 2026-03-01T14:00:00Z stdout F {"a":1}`, "a", "1"},
		{"\x1b[36mcart-1  |\x1b[0m " + `{"a":1}`, "a", "1"},
		{`{"log":"{\"a\":\"b\"}\n","stream":"stderr"}`, "a", "b"},
		{`{"log":"a=b\n","stream":"stderr"}`, "stream", "stderr"},

		{`a=1 b="x y" c=`, "b", "x y"},
		{`a=1 b="x y" c=`, "c", ""},
		{`cart-1  | a=1`, "a", "1"},
		{`msg="a=1" b=2`, "a", absent},
		{`msg="say \"a=1\"\n" b=2`, "msg", "say \"a=1\"\n"},
		{`path="C:\dir"`, "path", `C:\dir`},
		{`a=1 body={"a":2}`, "a", "1"},
		{`a=1 b="cut`, "a", "1"},
		{`a=1 b="cut`, "b", absent},

		{access, "host", "::1"},
		{access, "user", "ann"},
		{access, "time", "01/Mar/2026:14:00:05 +0000"},
		{access, "path", "/a?b=1"},
		{access, "status", "404"},
		{access, "body_bytes_sent", "17"},
		{access, "agent", `say "hi"`},
		{access, "rt", "0.2"},
		{access, "b", absent},
		{"web-1  | " + access, "host", "::1"},
		{strings.Replace(access, "ann", "ann lee", 1), "user", "ann lee"},
		{strings.Replace(access, "ann", "ann lee", 1), "host", "::1"},
		{"web - " + strings.Replace(access, "-", "id", 1), "host", "::1"},
		{`::1 - - [01/Mar/2026:14:00:05 +0000] "-" 408 -`, "agent", absent},
	} {
		if got := textAt(c[0], c[1]); got != c[2] {
			t.Errorf("%s in %.80s is %q, want %q", c[1], c[0], got, c[2])
		}
	}
}

// FuzzRead compares with encoding/json, on the lines where that is not stricter.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		`{"a":"\u0065\n\/","b":[1,{"a":-2.5e+3}]}`, `{"a":{"a":null}}`, `{"a":1e}`, `{ "a" : tru }`, `a="b c" d`,
		`{"log":"{\"a\":1}\n"}`, `h - - [01/Mar/2026:14:00:05 +0000] "GET / HTTP/1.1" 200 1`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		v := parse(line, "a", "a.a", "b.1", "path")[0]
		got := string(v.AppendText(nil))
		hasControls := bytes.ContainsFunc(line, func(r rune) bool { return r < ' ' })
		if !bytes.HasPrefix(line, []byte("{")) || bytes.HasPrefix(line, []byte(`{"log"`)) || hasControls || !utf8.Valid(line) || len(line) > fields.MaxDepth {
			return
		}
		var object map[string]json.RawMessage
		_ = json.Unmarshal(line, &object) // broken JSON leaves it empty
		raw, present := object["a"]
		want := string(raw)
		if strings.HasPrefix(want, `"`) {
			_ = json.Unmarshal(raw, &want) // it has been checked
		}
		if got != want || present != (v.Kind != fields.Missing) {
			t.Errorf("a in %s is %q, want %q", line, got, want)
		}
		condition := fields.Condition{Value: []byte(want)}
		if !bytes.Contains(line, condition.Needle()) && !bytes.Contains(line, []byte(`\u`)) {
			t.Errorf("a search for %q would lose %s", condition.Needle(), line)
		}
	})
}
