package spool

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSpoolGivesBackAnyStretch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var (
		s    Spool
		want []byte
	)
	defer s.Reset()
	for i := range 200 {
		piece := bytes.Repeat([]byte{byte(i), byte(rng.Uint32())}, rng.IntN(8000))
		if _, err := s.Write(piece); err != nil {
			t.Fatal(err)
		}
		want = append(want, piece...)
		from := rng.Int64N(s.Len() + 1)
		got, err := io.ReadAll(io.NewSectionReader(&s, from, s.Len()-from))
		if err != nil || !bytes.Equal(got, want[from:]) {
			t.Fatalf("from %d of %d: %d bytes, %v", from, len(want), len(got), err)
		}
	}
	if s.file == nil {
		t.Error("the test did not reach the file")
	}
}

func TestSpoolNamesAMissingDirectory(t *testing.T) {
	missing := t.TempDir() + "/missing"
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	var s Spool
	if _, err := s.Write(make([]byte, inMemory)); err == nil || !strings.Contains(err.Error(), "missing") {
		t.Errorf("got %v", err)
	}
}

func collect(into *[]Record) func(Record) error {
	return func(r Record) error {
		*into = append(*into, Record{Key: bytes.Clone(r.Key), Value: bytes.Clone(r.Value)})
		return nil
	}
}

func equalRecords(a, b Record) bool {
	return bytes.Equal(a.Key, b.Key) && bytes.Equal(a.Value, b.Value)
}

// The smallest memory makes more runs than can be merged at once.
func TestSorterIsAStableSort(t *testing.T) {
	for _, memory := range []int{200, 20 << 10, 8 << 20} {
		rng := rand.New(rand.NewPCG(3, 4))
		s := NewSorter(memory)
		var want []Record
		for i := range 20_000 {
			key := strings.Repeat("\x00", rng.IntN(10)) + fmt.Sprint(rng.IntN(50))[rng.IntN(2):]
			want = append(want, Record{Key: []byte(key), Value: fmt.Append(nil, i)})
			if err := s.Add(want[i].Key, want[i].Value); err != nil {
				t.Fatal(err)
			}
			if i%9999 != 1 {
				continue
			}
			slices.SortStableFunc(want, func(a, b Record) int { return bytes.Compare(a.Key, b.Key) })
			var got []Record
			if err := s.Each(collect(&got)); err != nil || !slices.EqualFunc(got, want, equalRecords) {
				t.Fatalf("with %d bytes of memory, %d records came as %d, or in another order: %v", memory, len(want), len(got), err)
			}
		}
		s.Close()
	}
}

func TestTakeUpToKeepsTheRest(t *testing.T) {
	s := NewSorter(1 << 20)
	for _, text := range []string{"c1", "a2", "b3", "c4", "b5"} {
		if err := s.Add([]byte(text[:1]), []byte(text[1:])); err != nil {
			t.Fatal(err)
		}
	}
	for _, step := range [][2]string{{"b", "[{a 2} {b 3} {b 5}]"}, {"b", "[]"}, {"z", "[{c 1} {c 4}]"}} {
		var got []Record
		if err := s.TakeUpTo([]byte(step[0]), collect(&got)); err != nil || fmt.Sprintf("%s", got) != step[1] {
			t.Errorf("up to %s: %s, %v; want %s", step[0], got, err, step[1])
		}
	}
}
