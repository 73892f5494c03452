package decode

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/access"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

const spacing = 128 << 10

func gzipped(t testing.TB, level int, text []byte) []byte {
	t.Helper()
	var data bytes.Buffer
	w, err := gzip.NewWriterLevel(&data, level)
	if err == nil {
		_, err = w.Write(text)
		err = errors.Join(err, w.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// inPieces compresses each piece of a text by itself.
func inPieces(text []byte, size int, pack func([]byte) []byte) (data []byte) {
	for piece := range slices.Chunk(text, size) {
		data = append(data, pack(piece)...)
	}
	return data
}

func pointsOf(t testing.TB, data, want []byte) (points []access.Point) {
	t.Helper()
	options := Options{Decompress: true, Points: access.NewRecorder(spacing, func(p access.Point) { points = append(points, p) })}
	content, err := options.Open(&input.Input{ReadCloser: io.NopCloser(bytes.NewReader(data))})
	if err != nil {
		t.Fatal(err)
	}
	defer content.Close()
	if got, err := io.ReadAll(content); !bytes.Equal(got, want) || err != nil || !content.Resumable {
		t.Fatalf("%d of %d bytes, error %v, resumable %t", len(got), len(want), err, content.Resumable)
	}
	return points
}

func TestDecodingStartsAtEachAccessPoint(t *testing.T) {
	text := mixedText(rand.New(rand.NewPCG(7, 0)), 6*spacing+50_000)
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	frame := func(piece []byte) []byte { return encoder.EncodeAll(piece, []byte("P*M\x18\x01\x00\x00\x00x")) }
	member := func(piece []byte) []byte { return gzipped(t, 1, piece) }
	padded := func(piece []byte) []byte { return append(member(piece), 0, 0, 0) }
	for name, c := range map[string]struct {
		data      []byte
		stateless bool
	}{
		"gzip":           {data: gzipped(t, 6, text)},
		"stored":         {data: gzipped(t, 0, text)},
		"large members":  {data: inPieces(text, 2*spacing+9000, member)},
		"small members":  {data: inPieces(text, 65280, member), stateless: true},
		"padded members": {data: inPieces(text, 50_000, padded), stateless: true},
		"frames":         {data: inPieces(text, 40_000, frame), stateless: true},
		"two formats":    {data: append(inPieces(text[:300_000], 60_000, frame), member(text[300_000:])...)},
	} {
		points := pointsOf(t, c.data, text)
		if len(points) < 6 {
			t.Errorf("%s: %d points", name, len(points))
		}
		for i, p := range points {
			if early := int64(i+1)*spacing - p.Text; early < 0 || early > 66<<10 || c.stateless && p.State != nil {
				t.Errorf("%s: point %d is at %d, with a state of %d bytes", name, i, p.Text, len(p.State))
			}
			r := unpack.NewReaderAt(bytes.NewReader(c.data), p)
			if got, err := io.ReadAll(r); !bytes.Equal(got, text[p.Text:]) || err != nil {
				t.Errorf("%s, from %d: %d bytes, error %v", name, p.Text, len(got), err)
			}
			r.Close()
		}
	}
}

func TestDamageAfterAnAccessPointIsNoticed(t *testing.T) {
	text := []byte(sample(10_000))
	data := gzipped(t, 0, text)
	point := pointsOf(t, data, text)[0]
	data[len(data)-100]++
	if _, err := io.ReadAll(unpack.NewReaderAt(bytes.NewReader(data), point)); !errors.Is(err, unpack.ErrCompressed) {
		t.Errorf("error %v", err)
	}
}

// FuzzAccessPoint checks that a point which is made up gives an error or the end of the text.
func FuzzAccessPoint(f *testing.F) {
	text := []byte(sample(6000))
	data := gzipped(f, 6, text)
	point := pointsOf(f, data, text)[0]
	f.Add(point.Bit, point.State)
	f.Add(point.Bit+1, point.State)
	f.Add(int64(-9), point.State[:20])
	f.Fuzz(func(t *testing.T, bit int64, state []byte) {
		r := unpack.NewReaderAt(bytes.NewReader(data), access.Point{Bit: bit, State: state})
		defer r.Close()
		if got, err := io.ReadAll(r); err == nil && !bytes.HasSuffix(text, got) {
			t.Errorf("%d bytes of another text", len(got))
		}
	})
}
