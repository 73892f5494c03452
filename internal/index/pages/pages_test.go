package pages

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func written(t *testing.T, content []byte) []byte {
	t.Helper()
	var file bytes.Buffer
	w := NewWriter(&file, 7)
	for part := range slices.Chunk(content, 700) {
		if err := w.Append(part); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func readerOf(file []byte, seed uint32) Reader {
	return NewReader(bytes.NewReader(file), int64(len(file)), seed)
}

func TestAnyPartCanBeReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{1, contentSize - 1, contentSize, contentSize + 1, 3 * contentSize, 5000} {
		content := make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{}).Read(content)
		r := readerOf(written(t, content), 7)
		for range 100 {
			from := rng.IntN(size)
			n := rng.IntN(size - from + 1)
			if got, err := r.Read(new([]byte), int64(from), int64(n)); err != nil || !bytes.Equal(got, content[from:from+n]) {
				t.Fatalf("%d bytes from %d of %d are wrong: %v", n, from, size, err)
			}
		}
		if _, err := r.Read(new([]byte), 0, int64(size)+1); !errors.Is(err, ErrDamaged) {
			t.Errorf("a read past %d bytes gives %v", size, err)
		}
	}
}

func TestAnyDamageIsNoticed(t *testing.T) {
	file := written(t, make([]byte, 2*contentSize+100))
	damaged := map[string]Reader{
		"another seed":  readerOf(file, 1),
		"swapped pages": readerOf(slices.Concat(file[Size:2*Size], file[:Size], file[2*Size:]), 7),
		"a cut page":    readerOf(file[:len(file)-9], 7),
	}
	for name, r := range damaged {
		if err := r.Check(); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: %v", name, err)
		}
	}
	for i := range file {
		file[i] ^= 4
		if err := readerOf(file, 7).Check(); !errors.Is(err, ErrDamaged) {
			t.Fatalf("a change of byte %d: %v", i, err)
		}
		file[i] ^= 4
	}
}
