package quantity

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"
)

func TestRead(t *testing.T) {
	for _, c := range []struct {
		path, text, amount string
		kind               Kind
	}{
		{"n", "12.50", "12.5", Plain}, {"n", "0", "0", 0}, {"bytes_per_sec", "7", "7", Plain},
		{"took", "1m30s", "90", Duration}, {"took", "250 ms", "0.25", Duration}, {"took", "-1.5\u00b5s", "-0.0000015", Duration},
		{"took_ms", "12", "12", Duration}, {"http.tookMs", "1.5s", "1500", Duration}, {"age_days", "36h", "1.5", Duration},
		{"size", "1.5KiB", "1536", Size}, {"size", "2 MB", "2000000", Size}, {"size", "1G", "1073741824", Size}, {"bytesSent", "9", "9", Size},
	} {
		q, ok := NewReader(c.path).Read([]byte(c.text))
		if !ok || q.Amount.String() != c.amount || q.Kind != c.kind {
			t.Errorf("%s=%s: got %v, %v; want %s of kind %d", c.path, c.text, q, ok, c.amount, c.kind)
		}
	}
	for _, text := range []string{"", "-", "ms", "5 apples", "1s-2s", "--1s", "5g", "3KB4", "0.004, 0.008", "NaN", "50%"} {
		if q, ok := NewReader("n").Read([]byte(text)); ok {
			t.Errorf("%q is read as %v", text, q)
		}
	}
}

func TestDurationsAsGoPrintsThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		d := time.Duration(int64(rng.Uint64()) >> rng.IntN(64))
		if q, ok := NewReader("ns").Read([]byte(d.String())); !ok || q.Amount.String() != strconv.FormatInt(int64(d), 10) {
			t.Fatalf("%v: got %v, %v", d, q, ok)
		}
	}
}
