package decode

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

// memberMakers returns a function for each way to make a member or a frame.
func memberMakers(t testing.TB) map[string]func(text []byte) []byte {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	w, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed)
	member := func(text, extra []byte) []byte {
		var data bytes.Buffer
		w.Reset(&data)
		w.Extra = extra
		if _, err := w.Write(text); errors.Join(err, w.Close()) != nil {
			t.Fatal(err)
		}
		return data.Bytes()
	}
	return map[string]func([]byte) []byte{
		"gzip": func(text []byte) []byte { return member(text, nil) },
		"BGZF": func(text []byte) []byte {
			data := member(text, []byte("BC\x02\x00??"))
			binary.LittleEndian.PutUint16(data[16:], uint16(len(data)-1))
			return data
		},
		"zstd": func(text []byte) []byte { return encoder.EncodeAll(text, nil) },
		"zstd without sizes, and with skippable frames": func(text []byte) []byte {
			data := bytes.NewBufferString("P*M\x18\x04\x00\x00\x00size")
			encoder.Reset(data)
			if _, err := encoder.Write(text); errors.Join(err, encoder.Flush(), encoder.Close()) != nil {
				t.Fatal(err)
			}
			return data.Bytes()
		},
	}
}

// An unpacking is all that comes of some compressed data.
type unpacking struct {
	text     []byte
	end      string
	together int // how much of the text was decoded side by side
}

func unpackOn(threads int, packed io.Reader, arrived func() bool, each func(text []byte)) (u unpacking) {
	r := unpack.NewReader(packed)
	defer r.Close()
	r.Threads = threads
	r.Arrived = arrived
	r.Lenient = true
	buffer := make([]byte, 100_000)
	for u.end == "" {
		n, err := r.Read(buffer)
		u.text = append(u.text, buffer[:n]...)
		each(u.text)
		if r.SideBySide() {
			u.together += n
		}
		if err != nil {
			u.end = fmt.Sprint(err, r.Trailing)
		}
	}
	return u
}

func unpackFile(threads int, data []byte) unpacking {
	return unpackOn(threads, bytes.NewReader(data), nil, func([]byte) {})
}

func TestMembersSideBySideGiveWhatTheyGiveInOrder(t *testing.T) {
	text := bytes.Repeat(mixedText(rand.New(rand.NewPCG(8, 0)), 500<<10), 6)
	for name, member := range memberMakers(t) {
		random := rand.New(rand.NewPCG(9, 0))
		good := inPieces(text, 60_000, member)
		if got := unpackFile(3, good); !bytes.Equal(got.text, text) || got.end != "EOF false" || got.together < len(text)*7/10 {
			t.Errorf("%s: %d of %d bytes, %d side by side, and %s", name, len(got.text), len(text), got.together, got.end)
		}
		for round := range 6 {
			data, at := bytes.Clone(good), random.IntN(len(good))
			switch round % 3 {
			case 0:
				data = data[:at]
			case 1:
				data[at] ^= 1 << random.IntN(8)
			default:
				data = slices.Concat(data, []byte([]string{"other bytes", "\x00\x00"}[round/3]), data[:at])
			}
			if got, want := unpackFile(2, data), unpackFile(1, data); !bytes.Equal(got.text, want.text) || got.end != want.end {
				t.Errorf("%s, round %d: %d bytes and %s, want %d and %s", name, round, len(got.text), got.end, len(want.text), want.end)
			}
		}
	}
}

func TestMembersThatCannotBeDecodedAheadAreTakenInOrder(t *testing.T) {
	makers := memberMakers(t)
	small := []byte(sample(60_000))
	large := make([]byte, 9<<20)
	inner := slices.Concat(makers["gzip"](small[:99]), makers["gzip"](small[:99])) // whose headers show when it is stored
	for name, c := range map[string]struct {
		format     string
		text, data []byte
	}{
		"a large member":      {"BGZF", large, makers["gzip"](large)},
		"a large frame":       {"zstd", large, makers["zstd"](large)},
		"members in a member": {"gzip", inner, gzipped(t, gzip.NoCompression, inner)},
		"an empty member":     {"gzip", nil, makers["gzip"](nil)},
	} {
		around := inPieces(small, 50_000, makers[c.format])
		got := unpackFile(2, slices.Concat(around, c.data, around, around))
		if !bytes.Equal(got.text, slices.Concat(small, c.text, small, small)) || got.end != "EOF false" || got.together == 0 {
			t.Errorf("%s: %d bytes, %d side by side, and %s", name, len(got.text), got.together, got.end)
		}
	}
}

// FuzzMembersSideBySide puts any bytes after a member that is large enough to start the threads.
func FuzzMembersSideBySide(f *testing.F) {
	makers := memberMakers(f)
	warmUp := make([]byte, 600<<10)
	first := map[bool][]byte{false: makers["gzip"](warmUp), true: makers["zstd"](warmUp)}
	for name, member := range makers {
		f.Add(strings.HasPrefix(name, "zstd"), inPieces([]byte(sample(30)), 250, member))
	}
	f.Fuzz(func(t *testing.T, isZstd bool, rest []byte) {
		data := slices.Concat(first[isZstd], rest)
		if got, want := unpackFile(2, data), unpackFile(1, data); !bytes.Equal(got.text, want.text) || got.end != want.end {
			t.Errorf("%d bytes and %s, want %d and %s", len(got.text), got.end, len(want.text), want.end)
		}
	})
}

// A burstReader has its data arrive in bursts, each only when its reader waits.
type burstReader struct {
	data          []byte
	sent, arrived int
	wait          func() (burst int)
}

func (r *burstReader) Read(p []byte) (int, error) {
	if r.sent == r.arrived {
		r.arrived = min(r.arrived+r.wait(), len(r.data))
	}
	n := copy(p, r.data[r.sent:r.arrived])
	r.sent += n
	if n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

func TestMembersThatHaveArrivedAreGivenBeforeAnyWait(t *testing.T) {
	text := []byte(sample(100_000))
	for name, member := range memberMakers(t) {
		random := rand.New(rand.NewPCG(10, 0))
		data := inPieces(text, 30_000, member)
		source, given := &burstReader{data: data}, 0
		source.wait = func() int {
			if want := len(unpackFile(1, data[:source.sent]).text); given != want {
				t.Errorf("%s: a wait after %d bytes of text, when %d have arrived", name, given, want)
			}
			return 1 + random.IntN(len(data)/3)
		}
		got := unpackOn(2, source, func() bool { return source.sent < source.arrived }, func(text []byte) { given = len(text) })
		if !bytes.Equal(got.text, text) || got.together < len(text)/2 {
			t.Errorf("%s: %d of %d bytes, %d side by side, and %s", name, len(got.text), len(text), got.together, got.end)
		}
	}
}
