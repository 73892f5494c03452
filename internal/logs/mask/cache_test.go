package mask

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestACacheGivesTheFormsThatAppendMakes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	parts := []string{"GET /api/v", "0", "1", "9", "/", ":", " ", ".", "=", "ff", "Jan", "\xb9", "\x19", "\n", "job", strings.Repeat("long ", 110)}
	cache := NewCache()
	for range 20_000 {
		var message []byte
		for range random.IntN(6) {
			message = append(message, parts[random.IntN(len(parts))]...)
		}
		if got, want := cache.Form(message), Append(nil, message); !bytes.Equal(got, want) {
			t.Fatalf("%q gives %q, want %q", message, got, want)
		}
	}
}

func TestAKeyChangesOnlyDigits(t *testing.T) {
	cache := NewCache()
	for c := range 256 {
		message := bytes.Repeat([]byte{byte(c), 0xff, '/'}, 9)
		want := message
		if '0' <= c && c <= '9' {
			want = bytes.ReplaceAll(message, []byte{byte(c)}, []byte{'0'})
		}
		if got := cache.keyOf(message); !bytes.Equal(got, want) {
			t.Errorf("%q has the key %q, want %q", message, got, want)
		}
	}
}
