package blocks

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"
)

func TestEachLookAheadStartsWhereTheNextBlockDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	text := make([]byte, 2000)
	for i := range text {
		text[i] = byte(rng.Uint32())
	}
	var r Reader
	r.SetBlockSize(16)
	r.Open(bytes.NewBuffer(text))
	defer r.Close()

	rest := text
	for r.Err == nil {
		want := rest[:min(rng.IntN(50), len(rest))]
		if got, err := io.ReadAll(io.LimitReader(r.Ahead(), int64(len(want)))); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("ahead of offset %d: %q, %v, want %q", r.Offset(), got, err, want)
		}
		block := r.Next(1 + rng.Int64N(16))
		if !bytes.HasPrefix(rest, block) {
			t.Fatalf("the block before offset %d is %q", r.Offset(), block)
		}
		rest = rest[len(block):]
	}
	if len(rest) > 0 {
		t.Errorf("%d bytes were never given: %v", len(rest), r.Err)
	}
}
