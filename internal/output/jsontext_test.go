package output

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestJSONDataDecodesToItsBytesAndHasNoControls(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 20_000 {
		var data []byte
		for range rng.IntN(6) {
			data = append(data, "a plain word"[:rng.IntN(12)]...)
			if rng.IntN(12) == 0 {
				data = append(data, byte(rng.IntN(256)))
			} else {
				data = utf8.AppendRune(data, rng.Int32N(1<<(5+rng.IntN(5))))
			}
		}
		end := []byte("\n")[:rng.IntN(2)]
		printed := EscapeAll.AppendData(nil, data, end)
		var got struct {
			Text  string
			Bytes []byte
		}
		err := json.Unmarshal(printed, &got)
		same := bytes.Equal(append(got.Bytes, got.Text...), append(data, end...))
		if err != nil || !same || (got.Bytes == nil) != utf8.Valid(data) || strings.ContainsFunc(string(printed), unicode.IsControl) {
			t.Fatalf("%q: %s, %v", data, printed, err)
		}
	}
}
