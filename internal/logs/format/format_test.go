package format

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"math/rand/v2"
	"regexp"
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

// The starts of some lines.
const (
	klog  = `E0301 14:00:05.684878   11598 main.go:60] "m" `
	audit = `type=T msg=audit(1772373605.123:45): `
	cri   = `2026-03-01T14:00:05.769756612+00:00 stdout `
)

func docker(escaped string) string {
	return `{"log":"` + escaped + `","stream":"stdout","time":"2026-03-01T14:00:05Z"}`
}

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

		{`{"b":NaN,"c":[-Infinity],"a":Infinity}`, "a", "Infinity"},
		{`{"a":"caf\xC3\xA9"}`, "a", "café"},
		{`{"a":{"b":1},"a":2}`, "a.b", absent},
		{`{"a":"{\"b\":1}","a":{"c":2}}`, "a.b", absent},
		{`{"a.b":1,"a":{"c":2}}`, "a.b", "1"},
		{`{"a":"{\"b\":\"[{\\\"c\\\":1}]\"}"}`, "a.b.0.c", "1"},
		{`{"a":"{\"b\":1} and more"}`, "a.b", absent},
		{`{"MESSAGE":[99,195,169,13],"__CURSOR":"s"}`, "MESSAGE", "cé\r"},
		{`{"__CURSOR":"s","TAG":["a",[98,10]]}`, "TAG.1", "b\n"},
		{`{"MESSAGE":[111,107]}`, "MESSAGE", "[111,107]"},

		{`app.ERROR: boom {"a":1} {"b":2} []`, "a", "1"},
		{`app.ERROR: boom {"a":1,"exception":"[object] (Error(code: 0): boom`, "a", "1"},
		{"INFO\tGET /?a=1 5\" disk\t" + `{"b": 2}`, "b", "2"},
		{"INFO\ttry a=1\t" + `{"a": 2}`, "a", "2"},
		{`a=1 got {"a":2,"b":3}`, "a", "1"},
		{`a=1 got {"a":2,"b":3}`, "b", "3"},
		{`got {"a": True, "b": {"c": 1}}`, "c", absent},
		{`got {"a":"x b=1"}`, "b", absent},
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
		{`user="CORP\admin"`, "user", `CORP\admin`},
		{`path="C:\dir\var"`, "path", `C:\dir\var`},
		{`a='it's so' b=1`, "a", "it's so"},
		{`a='b c=1`, "c", "1"},
		{`a=[b c] d=1`, "a", "[b"},
		{`obj={"a":"x b=1"}`, "b", absent},
		{`"GET /?a=1" b=2`, "a", absent},
		{`say "hi a="/b c" d=1`, "a", "/b c"},
		{klog + "a=<\n\tx\r\n\t >\n > b=1", "a", "x\n >"},
		{klog + "a=<\n\tb=2\n > c=1", "b", absent},
		{klog + "a=<\n\tx\n > b=1", "b", "1"},

		{audit + `msg='op=login acct=6120 res=failed'` + "\x1d" + `UID="root"`, "res", "failed"},
		{audit + `msg='op=login acct=6120 res=failed'`, "acct", "a "},
		{audit + `msg='PAM: open acct="a" (hostname=h, res=success)'`, "hostname", "h"},
		{audit + "key=(null)\x1dARCH=x86_64", "ARCH", "x86_64"},
		{audit + `name="a\" b=1`, "name", `a\`},
		{audit + `comm="1234"`, "comm", "1234"},
		{audit + `proctitle=6C73002D6C`, "proctitle", "ls -l"},
		{audit + `argc=1 a0=612062`, "a0", "a b"},
		{audit + `syscall=2 a0=6120`, "a0", "6120"},
		{`name=6120`, "name", "6120"},

		{cri + `P {"a":"x` + "\r\n" + cri + "P y\n" + cri + `F z"}`, "a", "xyz"},
		{cri + `F stream=own`, "stream", "own"},
		{docker(`{\"a\":\"x`) + "\n" + docker(`y\"}\n`), "a", "xy"},
		{docker(`x`) + "\n" + docker(`y\n`), "log", "xy\n"},
		{docker(`{\"a\":1,\n`), "stream", "stdout"},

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

func TestFaults(t *testing.T) {
	var opts Options
	opts.Paths.Add("a")
	p := NewParser(&opts)
	for want, lines := range map[Fault][]string{
		NoFault: {
			"{", "}", "{a=1, b=2}", "{'a': 1}", `{"a": None}`, `INFO got {"a": True}`, `INFO got {"a} k=1`, "INFO got {} and {x",
			`    d = {"a": f(x),`, `    s="""text`, `print("a="+b)`, `bad 5" disk`, "a=<", cri + "F x", docker(`x\n`), klog + "a=<\n\tx\n >",
		},
		Unfinished:   {cri + `P {"a":`, cri + "P x\n" + cri + "P y", docker(`{\"a\":`), klog + "a=<", klog + "a=<\n\tx"},
		PastLimit:    {`{"b":` + strings.Repeat("[", 300) + strings.Repeat("]", 300) + "}", `{"a":[` + strings.Repeat("1,", 1<<16) + "1]}"},
		OpenQuote:    {`a=1 b="cut`},
		BrokenInside: {docker(`{\"a\":\n`)},
		Broken:       {`{"a":1`, `{"a":1,}`, `INFO x {"a":"cut`, `INFO x {"a":tr`, `cart-1  | {"a":1,}`, cri + `F {"a":`, `{"log":"x`},
	} {
		for _, line := range lines {
			if p.Parse([]byte(line), nil); p.Fault != want {
				t.Errorf("%.80q: %v, want %v", line, p.Fault, want)
			}
		}
	}
}

// TestSlog reads back what the standard library's logger writes.
func TestSlog(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", " ", `"`, `\`, "=", "\n", "\t", "\x00", "\a", "\v", "\xff", "é", "\u2028", "\U000e0001", "{", "}", "<"}
	text := func() string {
		s := "x"
		for range rng.IntN(6) {
			s += pieces[rng.IntN(len(pieces))]
		}
		return s
	}
	for range 2000 {
		var line strings.Builder
		key, value := text(), text()
		slog.New(slog.NewTextHandler(&line, nil)).Info(text(), "y"+text(), text(), key, value)
		if got := textAt(strings.TrimSuffix(line.String(), "\n"), key); got != value {
			t.Fatalf("%q in %s is %q, want %q", key, &line, got, value)
		}
	}
}

// FuzzRead compares with encoding/json, on the lines where that is not stricter.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		`{"a":"\u0065\n\/","b":[1,{"a":-2.5e+3}]}`, `{"a":{"a":null}}`, `{"a":1e}`, `{ "a" : tru }`, `{"a":{"a":1},"a":2}`,
		`{"x":{"y":["z", 1.5,[true]],"w": "\""}, "v":12,"a":{"c":{},"a":"1"}}`,
	} {
		f.Add([]byte(seed))
	}
	special := regexp.MustCompile(`(?i)[\x00-\x1f]|\\x|nan|inf|"log"|"__|a\.|\\u002e`)
	f.Fuzz(func(t *testing.T, line []byte) {
		if !fields.StartsObject(line) || special.Match(line) || !utf8.Valid(line) || len(line) > fields.MaxDepth {
			return
		}
		var object, inner map[string]json.RawMessage
		decoder := json.NewDecoder(bytes.NewReader(line))
		if err := decoder.Decode(&object); err == nil && int(decoder.InputOffset()) < len(line) {
			return // the rest may have fields too
		}
		_ = json.Unmarshal([]byte(textOf(object["a"])), &inner) // any other value leaves it empty
		values := parse(line, "a", "a.a")
		for i, raw := range []json.RawMessage{object["a"], inner["a"]} {
			if got := string(values[i].AppendText(nil)); got != textOf(raw) || (raw != nil) != (values[i].Kind != fields.Missing) {
				t.Errorf("at depth %d, %s has %q, want %q", i+1, line, got, textOf(raw))
			}
		}
	})
}

func textOf(raw json.RawMessage) string {
	text := string(raw)
	if strings.HasPrefix(text, `"`) {
		_ = json.Unmarshal(raw, &text) // it has been checked
	}
	return text
}

// FuzzText checks that a line's fields do not depend on what else is asked of it, or on the line before.
func FuzzText(f *testing.F) {
	for _, seed := range []string{
		`x 5" "b c"=1 a='d e' o={"a":[1]} {"a":2} z`, klog + "a=<\n\tx\n > b=1", audit + `msg='a=1 acct=6120'`, cri + "P a=\n" + cri + "F 1",
		docker(`a=`) + "\n" + docker(`1\n`), `{"__CURSOR":"s","MESSAGE":[27,91,109,97],"PRIORITY":"3"}`, "1:M 01 Mar 2026 14:00:05.123 # a=1",
		"[Sun Dec 04 04:47:44 2005] [core:error] (x) a.b: c", "03-17 16:13:38.811  1702  2395 D Tag: a", "E/Tag( 1): \x1b[0m",
	} {
		f.Add([]byte(seed))
	}
	var few, many Options
	few.Paths.Add("a")
	many.Paths.Add("a")
	for c := range 128 {
		many.Paths.Add(string(rune(c)) + "b.c")
	}
	many.WantSummary()
	used := NewParser(&many)
	f.Fuzz(func(t *testing.T, line []byte) {
		fresh := NewParser(&few)
		fresh.Parse(line, nil)
		used.Parse(line, nil)
		used.Message.AppendText(nil)
		got, want := used.Fields.Value(0), fresh.Fields.Value(0)
		if got.Kind != want.Kind || !bytes.Equal(got.AppendText(nil), want.AppendText(nil)) || used.Fault != fresh.Fault {
			t.Errorf("%q has %q (%v), or %q (%v)", line, got.Raw(), used.Fault, want.Raw(), fresh.Fault)
		}
	})
}
