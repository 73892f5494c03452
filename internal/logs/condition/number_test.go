package condition

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"
)

func TestShortNumbersAreThoseOfStrconv(t *testing.T) {
	usual := regexp.MustCompile(`^(0|[1-9][0-9]*)(\.[0-9]+)?$`)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := make([]byte, rng.IntN(18))
		for i := range text {
			const alphabet = "00123456789012345678901234567890123456789...-e"
			text[i] = alphabet[rng.IntN(len(alphabet))]
		}
		got, ok := parseShort(text)
		want, _ := strconv.ParseFloat(string(text), 64)
		if ok != (usual.Match(text) && len(text) <= 15) || ok && got != want {
			t.Fatalf("%q: got %v and %v, want %v", text, got, ok, want)
		}
	}
}
