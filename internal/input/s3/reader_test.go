package s3

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

// editing lets a function change the store's answer before it is sent.
func editing(edit func(answer *httptest.ResponseRecorder)) s3test.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		answer := httptest.NewRecorder()
		next.ServeHTTP(answer, r)
		edit(answer)
		maps.Copy(w.Header(), answer.Header())
		w.WriteHeader(answer.Code)
		w.(http.Flusher).Flush()
		_, _ = answer.Body.WriteTo(w)
	}
}

func cutAfter(n int) s3test.Interceptor {
	return editing(func(answer *httptest.ResponseRecorder) { answer.Body.Truncate(min(n, answer.Body.Len())) })
}

// ignoring hides headers of the request from the store, and then calls another interceptor.
func ignoring(then s3test.Interceptor, names ...string) s3test.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		for _, name := range names {
			r.Header.Del(name)
		}
		then(w, r, next)
	}
}

func omitting(names ...string) s3test.Interceptor {
	return editing(func(answer *httptest.ResponseRecorder) {
		for _, name := range names {
			answer.Header().Del(name)
		}
	})
}

func announcing(contentRange string) s3test.Interceptor {
	return editing(func(answer *httptest.ResponseRecorder) { answer.Header().Set("Content-Range", contentRange) })
}

func unchanged(w http.ResponseWriter, r *http.Request, next http.Handler) { next.ServeHTTP(w, r) }

// sendingAtMost answers each range with its first n bytes, as HTTP allows.
func sendingAtMost(n int) s3test.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		var first int
		_, _ = fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-", &first)
		r.Header.Set("Range", fmt.Sprintf("bytes=%d-%d", first, first+n-1))
		next.ServeHTTP(w, r)
	}
}

func TestRanges(t *testing.T) {
	data := randomBytes(1, 5000)
	for name, intercept := range map[string]s3test.Interceptor{
		"as S3 sends them":         nil,
		"each answer breaks":       cutAfter(700),
		"Range is ignored":         ignoring(unchanged, "Range"),
		"no Content-Length":        omitting("Content-Length"),
		"no ETag":                  omitting("Etag"),
		"no range and no length":   ignoring(omitting("Content-Length"), "Range"),
		"other lengths than asked": sendingAtMost(1500),
		"each answer ends early": editing(func(a *httptest.ResponseRecorder) {
			a.Header().Del("Content-Length")
			a.Body.Truncate(min(900, a.Body.Len()))
		}),
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			o := f.put(data)
			f.Intercept(intercept)
			for _, s := range []span{{0, 5000}, {0, 1}, {4999, 5000}, {1234, 4321}, {77, 77}} {
				if got, err := f.read(o, s.from, s.to); err != nil || !bytes.Equal(got, data[s.from:s.to]) {
					t.Errorf("%v: got %d bytes, %v", s, len(got), err)
				}
			}
		})
	}
}

func TestABrokenReadAsksForTheRestOfItsVersion(t *testing.T) {
	f := newFixture(t)
	o := f.put(randomBytes(1, 1000))
	f.interceptNext(1, cutAfter(300))
	_, err := f.read(o, 100, 900)
	f.check(err)
	f.wantRequests(3)
	if h := f.Requests()[2].Header; h.Get("Range") != "bytes=400-899" || h.Get("If-Match") != `"`+o.ETag+`"` {
		t.Errorf("it is resumed with %v", h)
	}
	if c := f.client.Counters; c.Bytes.Load() != 800 || c.Retries.Load() != 1 || c.Lists.Load() != 0 {
		t.Errorf("counted %d bytes, %d retries and %d listings", c.Bytes.Load(), c.Retries.Load(), c.Lists.Load())
	}
}

func TestAnAnswerThatLayUnreadIsResumedWithoutARetry(t *testing.T) {
	f := newFixture(t)
	f.client.Dialer.Retries = 0
	o := f.put(randomBytes(1, 1000))
	f.Intercept(cutAfter(300))
	r, err := f.bucket().Open(t.Context(), o, 0, o.Size)
	f.check(err)
	defer r.Close()
	r.readAt = time.Now().Add(-longIdle)
	_, err = io.ReadAll(r)
	f.wantError(err, nil, "broke at byte 600") // the second answer is read at once
}

func TestFaultyAnswers(t *testing.T) {
	for _, c := range []struct {
		name      string
		intercept s3test.Interceptor
		want      string
	}{
		{"a later start", announcing("bytes 101-200/1000"), "another range"},
		{"before the range", announcing("bytes 0-99/1000"), "another range"},
		{"a range of another length", announcing("bytes 100-150/1000"), "another range"},
		{"a range beyond the end", announcing("bytes 100-199/150"), "another range"},
		{"no Content-Range", omitting("Content-Range"), "another range"},
		{"nonsense", announcing("bytes SECRET"), "another range"},
		{"another size", announcing("bytes 100-199/1001"), "other bytes"},
		{"the range with status 200", editing(func(a *httptest.ResponseRecorder) { a.Code = 200; a.Header().Del("Content-Range") }), "other bytes"},
		{"no version", omitting("Etag", "Last-Modified"), "neither an ETag nor a time"},
		{"too many bytes", editing(func(a *httptest.ResponseRecorder) { a.Header().Del("Content-Length"); a.Body.WriteString("x") }), "more bytes"},
		{"never a byte", cutAfter(0), "the read broke at byte 100: the connection closed early"},
		{"not HTTP", func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			conn, _, _ := http.NewResponseController(w).Hijack()
			defer conn.Close()
			fmt.Fprint(conn, "HTTP/1.1 206 Partial Content\r\nSECRET\r\n\r\n")
		}, "not valid HTTP"},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := newFixture(t)
			o := f.put(randomBytes(1, 1000))
			f.Intercept(c.intercept)
			_, err := f.read(o, 100, 200)
			f.wantError(err, nil, c.want)
		})
	}
}

func TestAFarRangeIsNotSoughtInTheWholeObject(t *testing.T) {
	f := newFixture(t)
	o := Object{Key: "a", Size: 1 << 30, ETag: "x"}
	f.Intercept(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.Header().Set("Etag", `"x"`)
		w.Header().Set("Content-Length", strconv.Itoa(1<<30))
	})
	_, err := f.read(o, maxSkipped+1, maxSkipped+2)
	f.wantError(err, errNoRanges, "whole object")
}

func TestAChangeIsNeverSpliced(t *testing.T) {
	old := randomBytes(1, 1000)
	changes := map[string]func(f fixture){
		"the same size": func(f fixture) { f.Put("logs", "a", randomBytes(2, 1000)) },
		"longer":        func(f fixture) { f.Put("logs", "a", randomBytes(2, 2000)) },
		"shorter":       func(f fixture) { f.Put("logs", "a", randomBytes(2, 10)) },
		"deleted":       func(f fixture) { f.Delete("logs", "a") },
	}
	stores := map[string]s3test.Interceptor{
		"S3":                             unchanged,
		"If-Match is ignored":            ignoring(unchanged, "If-Match"),
		"If-Match and Range are ignored": ignoring(unchanged, "If-Match", "Range"),
		"only the time tells":            ignoring(omitting("Etag"), "If-Match"),
	}
	f := newFixture(t)
	for changeName, change := range changes {
		for storeName, store := range stores {
			f.Intercept(nil)
			f.PutObject("logs", "a", s3test.Object{Data: old, Modified: time.Unix(1e9, 0)})
			o := f.stat("a")
			f.Intercept(cutAfter(300))
			r, err := f.bucket().Open(t.Context(), o, 0, o.Size)
			f.check(err)
			change(f)
			f.Intercept(store)
			got, during := io.ReadAll(r)
			r.Close()
			_, before := f.read(o, 0, o.Size)
			if !errors.Is(during, ErrChanged) || !errors.Is(before, ErrChanged) || !bytes.Equal(got, old[:300]) {
				t.Errorf("%s, %s: got %d bytes and %v during a read, and %v before one", changeName, storeName, len(got), during, before)
			}
		}
	}
}

func TestAReadKeepsToItsFirstETagIfTheListingHasNone(t *testing.T) {
	f := newFixture(t)
	modified := time.Unix(1e9, 0).UTC()
	f.PutObject("logs", "a", s3test.Object{Data: randomBytes(1, 1000), Modified: modified})
	f.interceptNext(1, cutAfter(300))
	r, err := f.bucket().Open(t.Context(), Object{Key: "a", Size: 1000, Modified: modified}, 0, 1000)
	f.check(err)
	defer r.Close()
	f.PutObject("logs", "a", s3test.Object{Data: randomBytes(2, 1000), Modified: modified})
	_, err = io.ReadAll(r)
	f.wantError(err, ErrChanged, "changed")
}

func TestContentEncodingIsLeftAlone(t *testing.T) {
	text := strings.Repeat("a line\n", 1000)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	fmt.Fprint(packer, text)
	packer.Close()
	decompressing := func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if r.Header.Get("Accept-Encoding") == "gzip" {
			next.ServeHTTP(w, r)
			return
		}
		editing(func(a *httptest.ResponseRecorder) {
			a.Code = http.StatusOK
			a.Body = bytes.NewBufferString(text)
			a.Header().Set("Etag", "W/"+a.Header().Get("Etag"))
			for _, name := range []string{"Content-Encoding", "Content-Length", "Content-Range"} {
				a.Header().Del(name)
			}
		})(w, r, next)
	}
	f := newFixture(t)
	f.PutObject("logs", "a", s3test.Object{Data: packed.Bytes(), ContentEncoding: "gzip"})
	o := f.stat("a")
	for name, store := range map[string]s3test.Interceptor{"S3": nil, "a store that decompresses": decompressing} {
		f.Intercept(store)
		if got := f.stat("a"); got.Size != int64(packed.Len()) {
			t.Errorf("%s: got %+v", name, got)
		}
		for _, from := range []int64{0, 20} {
			if got, err := f.read(o, from, o.Size); err != nil || !bytes.Equal(got, packed.Bytes()[from:]) {
				t.Errorf("%s, from %d: got %q, %v", name, from, got, err)
			}
		}
	}
}

func TestArchivedObjects(t *testing.T) {
	f := newFixture(t)
	for _, c := range []struct {
		class              string
		restored, archived bool
	}{{"GLACIER", false, true}, {"DEEP_ARCHIVE", false, true}, {"GLACIER", true, false}, {"GLACIER_IR", false, false}} {
		f.PutObject("logs", "a", s3test.Object{Data: []byte("x"), StorageClass: c.class, Restored: c.restored})
		page, err := f.list(Query{})
		f.check(err)
		_, err = f.read(page.Objects[0], 0, 1)
		if errors.Is(err, ErrArchived) != c.archived || (err != nil) != c.archived {
			t.Errorf("%+v: got %+v, %v", c, f.stat("a"), err)
		}
	}
}

func TestAMissingKey(t *testing.T) {
	f := newFixture(t)
	_, err := f.bucket().Stat(t.Context(), "a")
	f.wantError(err, fs.ErrNotExist, "no such object")
	f.wantRequests(1)
}

// stallingAfter sends so many bytes of the body, or with a negative number nothing at all, and then
// waits for the client to leave.
func stallingAfter(n int) s3test.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if n >= 0 {
			cutAfter(n)(w, r, next)
			w.(http.Flusher).Flush()
		}
		<-r.Context().Done()
	}
}

func TestAStallIsResumed(t *testing.T) {
	data := randomBytes(1, 1000)
	for _, n := range []int{-1, 300} {
		f := newFixture(t)
		o := f.put(data)
		f.client.maxSilence = 20 * time.Millisecond
		f.client.loaded.Load().retries = 100 // a busy machine is silent too
		f.interceptNext(1, stallingAfter(n))
		if got, err := f.read(o, 0, o.Size); err != nil || !bytes.Equal(got, data) {
			t.Errorf("a stall after %d: got %d bytes, %v", n, len(got), err)
		}
		f.client.loaded.Load().retries = 0
		f.Intercept(stallingAfter(n))
		_, err := f.read(o, 0, o.Size)
		f.wantError(err, nil, "sent nothing for 20ms")
	}
}

func TestACancelledContextEndsEachWait(t *testing.T) {
	for name, intercept := range map[string]s3test.Interceptor{
		"for the headers": stallingAfter(-1),
		"for the body":    stallingAfter(300),
		"after throttling": func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
			w.Header().Set("Retry-After", "3600")
			s3test.Refuse(w, r, http.StatusServiceUnavailable, "SlowDown")
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			o := f.put(randomBytes(1, 1000))
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			f.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				time.AfterFunc(5*time.Millisecond, cancel)
				intercept(w, r, next)
			})
			_, err := readRange(ctx, f.bucket(), o, 0, o.Size)
			f.wantError(err, context.Canceled, "")
			_, err = readRange(ctx, f.bucket(), o, 0, o.Size)
			f.wantError(err, context.Canceled, "")
			f.wantRequests(2)
		})
	}
}

func TestConnectionsAreKept(t *testing.T) {
	const inFlight = 48
	f := newFixture(t)
	o := f.put(randomBytes(1, 10000))
	var connections int
	for round := range 3 {
		var arrived, done sync.WaitGroup
		arrived.Add(inFlight)
		f.interceptNext(inFlight, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			arrived.Done()
			arrived.Wait()
			omitting("Content-Length")(w, r, next)
		})
		for i := range int64(inFlight) {
			done.Go(func() {
				var err error
				switch i % 3 {
				case 0:
					_, err = f.list(Query{})
				case 1:
					_, err = f.read(Object{Key: "missing", Size: 1}, 0, 1)
				default:
					_, err = f.read(o, i, 9000)
				}
				if (err != nil) != (i%3 == 1) {
					t.Error(i, err)
				}
			})
		}
		done.Wait()
		if round == 0 {
			connections = f.Connections()
		}
	}
	if connections != inFlight || f.Connections() > inFlight*5/4 { // one may come free a moment too late
		t.Errorf("%d connections after one round, and %d after three", connections, f.Connections())
	}
}
