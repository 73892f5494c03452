package output

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestValuesAreEscapedWhereverTheirSpecialBytesAre(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	asJq := strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`, `\`, `\\`, "\x00", `\0`)
	for range 2000 {
		var value string
		for range rng.IntN(4) {
			value += strings.Repeat("x", rng.IntN(12)) + []string{"\t", "\n", "\r", `\`, "\x00", "é", "\u009b", `"`, ""}[rng.IntN(9)]
		}
		escaped := AppendTabSeparated(nil, []byte(value), 0)
		if string(escaped) != asJq.Replace(value) || string(AppendUnescaped(nil, escaped)) != value {
			t.Fatalf("%q is written as %q", value, escaped)
		}
		var decoded string
		if quoted := AppendJSONString(nil, []byte(value)); json.Unmarshal(quoted, &decoded) != nil || decoded != value {
			t.Fatalf("%q is written as %s", value, quoted)
		}
	}
}

func TestABareValueIsAStringUnlessItIsJSON(t *testing.T) {
	for value, want := range map[string]string{
		"-1.5e3": "-1.5e3", "null": "null", "{\"a\":\n[\"\u009b\"]}": `{"a": ["\u009b"]}`,
		"007": `"007"`, "12e4567": `"12e4567"`, "1\n": `"1\n"`, `{"a":NaN}`: `"{\"a\":NaN}"`, `"a"`: `"\"a\""`, "": `""`, "[\"\xff\"]": `"[\"\\xff\"]"`,
	} {
		if got := AppendJSONValue(nil, []byte(value)); string(got) != want {
			t.Errorf("%q: got %s, want %s", value, got, want)
		}
	}
}
