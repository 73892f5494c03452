package gunzip

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

// randomData mixes what gives long codes, stored blocks, and matches of every length
// and distance.
func randomData(rng *rand.Rand, size int) (data []byte) {
	for len(data) < size {
		n := rng.IntN(1 << rng.IntN(12))
		switch rng.IntN(3) {
		case 0:
			for range n {
				data = append(data, byte(rng.IntN(256)))
			}
		case 1:
			for range n {
				data = append(data, byte(rng.ExpFloat64()*3))
			}
		default:
			for dist := 1 + rng.IntN(1<<rng.IntN(16)); n > 0 && dist <= len(data); n-- {
				data = append(data, data[len(data)-dist])
			}
		}
	}
	return data
}

func pack(t testing.TB, to io.Writer, level int, data []byte) {
	t.Helper()
	w, err := gzip.NewWriterLevel(to, level)
	if err == nil {
		if level%2 == 0 {
			w.Name = "name"
			w.Comment = "comment"
			w.Extra = []byte("\x00extra")
		}
		_, err = w.Write(data)
		err = errors.Join(err, w.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestDecodesWhatTheStandardLibraryEncodes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 120 {
		var packed bytes.Buffer
		var want []byte
		for range 1 + rng.IntN(3) {
			data := randomData(rng, rng.IntN(1<<rng.IntN(20)))
			pack(t, &packed, rng.IntN(12)-2, data)
			want = append(want, data...)
		}
		pieces := []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader, iotest.HalfReader}[round%4]
		after := []string{"", "\x1f", "\x00 and other bytes"}[rng.IntN(3)]
		packed.WriteString(after)
		source := pieces(&packed)
		r := NewReader(source)
		got, err := readBy(r, 100+rng.IntN(1<<rng.IntN(20)))
		unread, _ := io.ReadAll(source)
		if err != nil || !bytes.Equal(got, want) || string(r.Unused())+string(unread) != after {
			t.Fatalf("round %d: %d of %d bytes, error %v", round, len(got), len(want), err)
		}
	}
}

func TestZlibAndBareData(t *testing.T) {
	want := randomData(rand.New(rand.NewPCG(5, 5)), 200_000)
	var wrapped, plain bytes.Buffer
	bareWriter, _ := flate.NewWriter(&plain, flate.BestSpeed)
	for _, w := range []io.WriteCloser{zlib.NewWriter(&wrapped), bareWriter} {
		if _, err := w.Write(want); errors.Join(err, w.Close()) != nil {
			t.Fatal(err)
		}
	}
	damaged := wrapped.String()[:wrapped.Len()-4] + "1234"
	for name, c := range map[string]struct {
		open func(io.Reader) *Reader
		data string
		err  error
	}{
		"zlib":          {NewZlibReader, wrapped.String() + plainHeader, nil},
		"bare":          {NewBareReader, plain.String() + plainHeader, nil},
		"zlib, cut":     {NewZlibReader, wrapped.String()[:wrapped.Len()-1], io.ErrUnexpectedEOF},
		"zlib, damaged": {NewZlibReader, damaged, errChecksum},
	} {
		r := c.open(strings.NewReader(c.data))
		got, err := readBy(r, 90_000)
		if !bytes.Equal(got, want) || !errors.Is(err, c.err) || err == nil && string(r.Unused()) != plainHeader {
			t.Errorf("%s: %d of %d bytes, error %v", name, len(got), len(want), err)
		}
		r.Close()
	}
}

func TestGivesAllThatWasFlushedBeforeItReadsOn(t *testing.T) {
	var packed bytes.Buffer // which ends the input if it is read when it is empty
	w := gzip.NewWriter(&packed)
	r := NewReader(&packed)
	for i, flush := range []func() error{w.Flush, w.Flush, w.Close} {
		want := bytes.Repeat([]byte("line\n"), 1+100*i)
		if _, err := w.Write(want); errors.Join(err, flush()) != nil {
			t.Fatal(err)
		}
		got := make([]byte, len(want))
		if _, err := io.ReadFull(r, got); err != nil || !bytes.Equal(got, want) || r.sourceErr != nil {
			t.Fatalf("part %d: error %v, and from the source %v", i, err, r.sourceErr)
		}
	}
}

// FuzzAgainstTheStandardLibrary checks that whatever compress/gzip decodes comes out
// the same, and that no input makes this decoder panic.
func FuzzAgainstTheStandardLibrary(f *testing.F) {
	for level := range 3 {
		var packed bytes.Buffer
		pack(f, &packed, 4*level, randomData(rand.New(rand.NewPCG(uint64(level), 2)), 100*level))
		f.Add(packed.Bytes()[3:])
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		packed = append([]byte("\x1f\x8b\x08"), packed...)
		got, err := readBy(NewReader(bytes.NewReader(packed)), 64<<10)
		oracle, oracleErr := gzip.NewReader(bytes.NewReader(packed))
		if oracleErr != nil {
			return
		}
		want, oracleErr := io.ReadAll(oracle)
		if !bytes.HasPrefix(got, want) || oracleErr == nil && (err != nil || len(got) != len(want)) {
			t.Errorf("%d bytes and %v, want %d and %v", len(got), err, len(want), oracleErr)
		}
	})
}
