package decode

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// stripEachWay fails if the result depends on the sizes of the reads.
func stripEachWay(t *testing.T, text string) string {
	t.Helper()
	whole, _ := io.ReadAll(&ansiStripper{source: strings.NewReader(text)}) // nothing fails in memory
	for _, r := range []io.Reader{
		&ansiStripper{source: iotest.OneByteReader(strings.NewReader(text))},
		iotest.OneByteReader(&ansiStripper{source: iotest.DataErrReader(strings.NewReader(text))}),
	} {
		if got, err := io.ReadAll(r); string(got) != string(whole) || err != nil {
			t.Errorf("%q becomes %q, but in short reads %q, %v", text, whole, got, err)
		}
	}
	return string(whole)
}

var colouredJSON = [][2]string{
	{`{"log":"\u001b[1;31mERROR\u001B[0m x\n"}`, `{"log":"ERROR x\n"}`},
	{`web | { "a":"\u001b]8;;http://a\u001b\\link\u001b]0;t\u0007"}`, `web | { "a":"link"}`},
	{`{"a":"\\u001b[m \\\u001b[m \u0011"}`, `{"a":"\\u001b[m \\ \u0011"}`},
	{`{"a":"\u001b[3","b":"\u001b]0;t\n"}`, `{"a":"","b":"\n"}`},
	{"{\"a\":1}\nprint('\\u001b[m') \\u00", "{\"a\":1}\nprint('\\u001b[m') \\u00"},
	{`{"MESSAGE":[27,91,51,49,109,111,34,107,27,91,109],"a":[27]}`, `{"MESSAGE":"o\"k","a":[27]}`},
	{`{"MESSAGE":[27,91,109,255,1]}`, `{"MESSAGE":[255,1]}`},
	{`{"MESSAGE":[111,13]} {"MESSAGE":["a"]} {"MESSAGE":[27,91`, `{"MESSAGE":[111,13]} {"MESSAGE":["a"]} {"MESSAGE":[27,91`},
}

func TestEscapeSequencesAreStrippedFromJSON(t *testing.T) {
	for _, c := range colouredJSON {
		if got := stripEachWay(t, c[0]); got != c[1] {
			t.Errorf("%s becomes %s, want %s", c[0], got, c[1])
		}
	}
}

func FuzzStripJSON(f *testing.F) {
	for _, c := range colouredJSON {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got := stripEachWay(t, text); strings.Count(got, "\n") != strings.Count(text, "\n") {
			t.Errorf("%q loses a line: %q", text, got)
		}
	})
}
