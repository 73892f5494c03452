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
	room := MarksSize(len(text))
	marks := bytes.Repeat([]byte{0x55}, room+1)
	MarkQuotes(marks[:room], text)
	for i, c := range text {
		if marked := marks[i/8]>>(i%8)&1 != 0; marked != (c == '"' || c == '\\') {
			t.Fatalf("byte %d of %q: marked is %v", i, text, marked)
		}
	}
	if end := NextMark(marks, len(text)); end != len(text) {
		t.Fatalf("a text of %d bytes ends at %d", len(text), end)
	}
	if marks[room] != 0x55 {
		t.Fatalf("a text of %d bytes has its marks run over", len(text))
	}
}

// checkNextOf puts up to two of the bytes into a text of others.
func checkNextOf(t *testing.T, rng *rand.Rand, text []byte) {
	t.Helper()
	clear(text)
	for range min(len(text), rng.IntN(3)) {
		text[rng.IntN(len(text))] = "={|"[rng.IntN(3)]
	}
	for from := range len(text) + 1 {
		want := len(text)
		if i := bytes.IndexAny(text[from:], "={|"); i >= 0 {
			want = from + i
		}
		if got := NextOf(text, from, '=', '{', '|'); got != want {
			t.Fatalf("from %d in %q: got %d, want %d", from, text, got, want)
		}
	}
}

func TestMarkQuotesAndNextOf(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 3))
		for n := range 300 {
			checkMarkQuotes(t, rng, make([]byte, n))
			checkNextOf(t, rng, make([]byte, n))
		}
	})
}
