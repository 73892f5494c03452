package longbuf

import (
	"bytes"
	"testing"
)

func TestGrowKeepsTheBytes(t *testing.T) {
	var got, want []byte
	for i := 0; len(want) <= size; i++ {
		part := bytes.Repeat([]byte{byte(i)}, 100_000)
		got = append(Grow(got, len(part)), part...)
		want = append(want, part...)
		if len(got) > 2*Short && Lent(got) != (len(got) <= size) {
			t.Fatalf("at %d bytes, lent is %t", len(got), Lent(got))
		}
	}
	if !bytes.Equal(got, want) {
		t.Error("the bytes have changed")
	}
}

func TestOnlyAFreedBufferIsLentAgain(t *testing.T) {
	first := Grow(nil, Short+1)[:1]
	second := Grow(nil, Short+1)[:1]
	Free(first)
	third := Grow(nil, Short+1)[:1]
	if &second[0] == &first[0] || &third[0] != &first[0] {
		t.Errorf("got %p, %p and %p", first, second, third)
	}
}
