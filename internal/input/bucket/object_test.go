package bucket

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"testing"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/s3"
	"github.com/sgrep/sgrep/internal/input/s3/s3test"
	"github.com/sgrep/sgrep/internal/input/source"
)

func randomBytes(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // which never fails
	return data
}

// queueAll queues the objects of the bucket "logs".
func queueAll(ctx context.Context, t *testing.T, store *Store, access source.Access) (queued []source.Content) {
	for files := range store.List(ctx, below("s3://logs", filefilter.Rules{})) {
		for i := range files {
			content := store.Queue(ctx, &files[i], access)
			t.Cleanup(func() { content.Close() })
			queued = append(queued, content)
		}
	}
	return queued
}

func openOnly(t *testing.T, store *Store, access source.Access) source.Content {
	t.Helper()
	content := queueAll(t.Context(), t, store, access)[0]
	if err := content.Open(); err != nil {
		t.Fatal(err)
	}
	return content
}

// holdUntil answers no request for an object until so many have come. A test with fewer in flight hangs.
func holdUntil(server *s3test.Server, requests int) {
	var mu sync.Mutex
	enough := make(chan struct{})
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if !s3test.Parse(r).IsList() {
			mu.Lock()
			requests--
			if requests == 0 {
				close(enough)
			}
			mu.Unlock()
			<-enough
		}
		next.ServeHTTP(w, r)
	})
}

func TestReadsAtAnyOffsetFromSeveralThreads(t *testing.T) {
	store, server := newStore(t)
	data := randomBytes(6<<20 + 123)
	server.Put("logs", "large", data)
	for _, access := range []source.Access{source.NoAccess, source.BothEnds, source.Whole} {
		content := openOnly(t, store, access)
		var readers sync.WaitGroup
		for seed := range uint64(3) {
			readers.Go(func() {
				rng, offset := rand.New(rand.NewPCG(seed, uint64(access))), int64(0)
				for range 40 {
					if rng.IntN(4) == 0 {
						offset = rng.Int64N(int64(len(data)) + 1000)
					}
					if rng.IntN(10) == 0 {
						input.Expect(content, offset, offset+rng.Int64N(3<<20))
					}
					size := 1 + rng.IntN(1<<rng.IntN(20))
					got, want := make([]byte, size), make([]byte, size)
					n, err := content.ReadAt(got, offset)
					wantN, wantErr := bytes.NewReader(data).ReadAt(want, offset)
					if n != wantN || !errors.Is(err, wantErr) || !bytes.Equal(got, want) {
						t.Errorf("%d bytes at %d: got %d, %v; want %d, %v", size, offset, n, err, wantN, wantErr)
					}
					offset += int64(n)
				}
			})
		}
		readers.Wait()
	}
}

func TestALargeObjectIsFetchedOnceInBoundedMemory(t *testing.T) {
	data := randomBytes(12 << 20)
	for _, access := range []source.Access{source.StartFirst, source.Whole} {
		store, server := newStore(t)
		server.Put("logs", "large", data)
		if access == source.Whole {
			holdUntil(server, 12)
		}
		content := openOnly(t, store, access)
		got := make([]byte, len(data))
		var err error
		for block := range slices.Chunk(got, budget.Block) {
			_, failed := content.Read(block)
			err = cmp.Or(err, failed)
		}
		if traffic := store.Traffic(); err != nil || !bytes.Equal(got, data) || traffic.Bytes != int64(len(data)) || traffic.Requests > 24 {
			t.Errorf("got %d bytes by %+v: %v", len(got), traffic, err)
		}
		if memory := len(slices.Concat(store.pages.buffers...)); memory > budget.Threads*budget.Fetched {
			t.Errorf("it has taken %d bytes", memory)
		}
	}
}

func TestSoManyObjectsAreRequestedAhead(t *testing.T) {
	store, server := newStore(t)
	putAll(server, "logs", numbered("part%03d", 200)...)
	ahead := withinFileLimit(maxQueuedRequests)
	holdUntil(server, ahead+1)
	ctx, cancel := context.WithCancel(t.Context())
	queued := queueAll(ctx, t, store, source.Whole)
	if err := queued[0].Open(); err != nil {
		t.Fatal(err)
	}
	cancel()
	for _, content := range queued[1:] {
		if err := content.Open(); !errors.Is(err, context.Canceled) {
			t.Fatalf("after the end, an object is opened with %v", err)
		}
	}
	store.Close()
	if requests := len(server.Requests()) - 1; requests != ahead+1 {
		t.Errorf("%d objects were requested", requests)
	}
}

func TestAnObjectThatChangesIsNotSpliced(t *testing.T) {
	store, server := newStore(t)
	data := randomBytes(1 << 20)
	server.Put("logs", "large", data)
	content := openOnly(t, store, source.StartFirst)
	server.Put("logs", "large", make([]byte, len(data)))
	got, err := io.ReadAll(content)
	if !errors.Is(err, s3.ErrChanged) || len(got) == 0 || !bytes.HasPrefix(data, got) {
		t.Errorf("got %d bytes, and %v", len(got), err)
	}
}
