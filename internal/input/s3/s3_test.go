package s3

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

// A fixture is a store with the bucket "logs", and a client of it that makes only short pauses.
type fixture struct {
	*testing.T
	*s3test.Server
	client *Client
}

func newFixture(t *testing.T) fixture { return fixtureOf(t, s3test.NewServer(t)) }

func fixtureOf(t *testing.T, server *s3test.Server) fixture {
	server.Setenv(t)
	server.MakeBucket("logs", s3test.Region)
	client := NewClient(Options{Dialer: network.DefaultDialer()})
	client.firstPause = 20 * time.Microsecond
	t.Cleanup(client.Close)
	return fixture{t, server, client}
}

func (f fixture) bucket() *Bucket { return f.client.Bucket("logs") }

// list returns the objects and prefixes of all pages.
func (f fixture) list(q Query) (all Page, _ error) {
	for page, err := range f.bucket().List(f.Context(), q) {
		if err != nil {
			return all, err
		}
		all.Objects = append(all.Objects, page.Objects...)
		all.Prefixes = append(all.Prefixes, page.Prefixes...)
		all.Last = page.Last
	}
	return all, nil
}

// put stores the object "a", and returns it as the client finds it.
func (f fixture) put(data []byte) Object {
	f.Helper()
	f.Put("logs", "a", data)
	return f.stat("a")
}

func (f fixture) stat(key string) Object {
	f.Helper()
	o, err := f.bucket().Stat(f.Context(), key)
	f.check(err)
	return o
}

func (f fixture) read(o Object, from, to int64) ([]byte, error) {
	return readRange(f.Context(), f.bucket(), o, from, to)
}

func readRange(ctx context.Context, b *Bucket, o Object, from, to int64) ([]byte, error) {
	r, err := b.Open(ctx, o, from, to)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	data := make([]byte, to-from)
	n, err := io.ReadFull(r, data)
	if extra, end := r.Read(make([]byte, 1)); err == nil && (extra > 0 || !errors.Is(end, io.EOF)) {
		err = errors.New("no end after the range")
	}
	return data[:n], err
}

func (f fixture) check(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

// wantError checks the kind of an error unless that is nil, a part of its text, and that it has no secret.
func (f fixture) wantError(err, kind error, text string) {
	f.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		f.Fatalf("got the error %v, want one of the kind %v with %q", err, kind, text)
	}
	for _, secret := range []string{s3test.AccessKey, s3test.SecretKey, "Signature=", "SECRET"} {
		if strings.Contains(err.Error(), secret) {
			f.Errorf("%q is in the error %v", secret, err)
		}
	}
}

func (f fixture) wantRequests(n int) {
	f.Helper()
	if got := len(f.Requests()); got != n || f.client.Counters.Requests.Load() != int64(n) {
		f.Errorf("the store has got %d requests and the client has counted %d, want %d", got, f.client.Counters.Requests.Load(), n)
	}
}

// interceptNext intercepts only the next n requests.
func (f fixture) interceptNext(n int64, intercept s3test.Interceptor) {
	var seen atomic.Int64
	f.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if seen.Add(1) <= n {
			intercept(w, r, next)
		} else {
			next.ServeHTTP(w, r)
		}
	})
}

func refusing(status int, code string) s3test.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, _ http.Handler) { s3test.Refuse(w, r, status, code) }
}

func answering(body string) s3test.Interceptor {
	return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { _, _ = io.WriteString(w, body) }
}

func randomBytes(seed byte, n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data)
	return data
}
