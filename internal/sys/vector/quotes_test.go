package vector

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// checkMarkQuotes fills text at random, and compares the marks with a loop that follows the documentation.
func checkMarkQuotes(t *testing.T, rng *rand.Rand, text []byte) {
	t.Helper()
	const alphabet = "\"\\a\xa2\xdc\x00\xff!#]"
	for i := range text {
		text[i] = alphabet[rng.IntN(len(alphabet))]
	}
	room := len(text)/8 + 4
	marks := bytes.Repeat([]byte{0x55}, room+1)
	MarkQuotes(marks[:room], text)
	for i, c := range text {
		if marked := marks[i/8]>>(i%8)&1 != 0; marked != (c == '"' || c == '\\') {
			t.Fatalf("byte %d of %q: marked is %v", i, text, marked)
		}
	}
	if marks[room] != 0x55 {
		t.Fatalf("a text of %d bytes has its marks run over", len(text))
	}
}

func TestMarkQuotes(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 3))
		for n := range 300 {
			checkMarkQuotes(t, rng, make([]byte, n))
		}
	})
}
