package seekable

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

const spanSize = 1000

// textOf cuts a content into spans. Only so much of it can be decoded. It counts the decoders that are opened.
func textOf(content []byte, decodable, threads int, opened *atomic.Int64) *Text {
	var spans []Span
	for start := int64(0); start < int64(len(content)); start += spanSize {
		spans = append(spans, Span{Start: start, End: min(start+spanSize, int64(len(content))), Expected: true})
	}
	return New(spans, func(span int) (io.ReadCloser, error) {
		opened.Add(1)
		return io.NopCloser(bytes.NewReader(content[min(span*spanSize, decodable):decodable])), nil
	}, NewHelpers(threads))
}

func randomContent() []byte {
	content := make([]byte, 40*spanSize+7)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return content
}

func TestSeveralGoroutinesReadAnywhere(t *testing.T) {
	content := randomContent()
	text := textOf(content, len(content), 3, new(atomic.Int64))
	defer text.Close()
	var readers sync.WaitGroup
	for seed := range uint64(4) {
		readers.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 1))
			for range 300 {
				from, got := rng.IntN(len(content)), make([]byte, rng.IntN(3*spanSize))
				want := content[from:min(from+len(got), len(content))]
				if n, err := text.ReadAt(got, int64(from)); !bytes.Equal(got[:n], want) || (n < len(got)) != errors.Is(err, io.EOF) {
					t.Errorf("a read of %d bytes at %d gives %d, %v", len(got), from, n, err)
				}
			}
		})
	}
	readers.Wait()
}

func TestReadingInOrderDecodesEachSpanOnce(t *testing.T) {
	content := randomContent()
	for threads := 1; threads <= 4; threads++ {
		var opened atomic.Int64
		text := textOf(content, len(content), threads, &opened)
		var got bytes.Buffer
		_, err := io.CopyBuffer(struct{ io.Writer }{&got}, io.NewSectionReader(text, 0, int64(len(content))), make([]byte, 300))
		text.Close()
		if err != nil || !bytes.Equal(got.Bytes(), content) || opened.Load() != int64(len(text.spans)) {
			t.Errorf("%d threads decode %d spans to %d bytes: %v", threads, opened.Load(), got.Len(), err)
		}
	}
}

func TestATextThatEndsEarlyIsAnError(t *testing.T) {
	content := randomContent()
	text := textOf(content, 2500, 2, new(atomic.Int64))
	defer text.Close()
	if n, err := text.ReadAt(make([]byte, 4000), 0); n != 2500 || !errors.Is(err, unpack.ErrCutShort) {
		t.Errorf("the read gives %d, %v", n, err)
	}
}
