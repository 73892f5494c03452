package network

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// fetch returns all that a URL gives, and the first error.
func fetch(t *testing.T, d *Dialer, url string) (string, error) {
	t.Helper()
	d.Terminator = '\n'
	if d.Reporter == nil {
		d.Reporter = new(inputtest.Journal)
	}
	in, err := d.Open(t.Context(), url)
	if err != nil {
		return "", err
	}
	defer in.Close()
	text, err := io.ReadAll(in)
	return string(text), err
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// A cutter breaks the connection after some bytes of the body.
type cutter struct {
	http.ResponseWriter
	left int
}

func (c *cutter) Write(p []byte) (int, error) {
	n, err := c.ResponseWriter.Write(p[:min(len(p), c.left)])
	c.left -= n
	if n < len(p) {
		_ = http.NewResponseController(c.ResponseWriter).Flush()
		panic(http.ErrAbortHandler)
	}
	return n, err
}

func TestBodyCutAtRandomOffsetsResumesAtTheVeryByte(t *testing.T) {
	inputtest.LeaveNothing(t)
	var (
		text, packed bytes.Buffer
		mu           sync.Mutex
		rng          = rand.New(rand.NewPCG(1, 1))
	)
	for range 2 { // as two gzip members
		member := gzip.NewWriter(&packed)
		for range 5000 {
			fmt.Fprintln(io.MultiWriter(&text, member), "line", rng.Uint64())
		}
		inputtest.Must(t, member.Close())
	}
	for encoding, body := range map[string][]byte{"identity": text.Bytes(), "gzip": packed.Bytes()} {
		var requests atomic.Int32
		url := serve(t, func(w http.ResponseWriter, r *http.Request) {
			mu.Lock()
			cut := &cutter{w, 1 + rng.IntN(8000)}
			mu.Unlock()
			if requests.Add(1) > 1 && r.Header.Get("If-Range") != `"v1"` {
				t.Errorf("If-Range is %q", r.Header.Get("If-Range"))
			}
			w.Header().Set("Etag", `"v1"`)
			w.Header().Set("Content-Encoding", encoding)
			http.ServeContent(cut, r, "", time.Time{}, bytes.NewReader(body))
		})
		if got, err := fetch(t, &Dialer{Retries: 1}, url); err != nil || got != text.String() || requests.Load() < 10 {
			t.Errorf("%s: %d of %d bytes in %d requests, error %v", encoding, len(got), text.Len(), requests.Load(), err)
		}
	}
}

func TestDownloadThatCannotResumeIsAnError(t *testing.T) {
	const body = "0123456789"
	whole := func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(body))
	}
	for name, c := range map[string]struct {
		tag      string
		then     http.HandlerFunc
		cause    string
		requests int32
	}{
		"changed": {`"v1"`, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Etag", `"v2"`)
			whole(w, r)
		}, "has changed", 2},
		"changed, If-Range ignored": {`"v1"`, func(w http.ResponseWriter, r *http.Request) {
			r.Header.Del("If-Range")
			w.Header().Set("Etag", `"v2"`)
			whole(w, r)
		}, "has changed", 2},
		"no ranges, and no tag": {`"v1"`, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Del("Etag")
			fmt.Fprint(w, body)
		}, "does not send the range", 2},
		"no ranges, and the tag lies": {`"v1"`, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "9876543210") }, "has changed", 2},
		"weak tag":                    {`W/"v1"`, whole, "no strong ETag", 1},
		"gone":                        {`"v1"`, http.NotFound, "HTTP 404", 2},
		"no progress": {`"v1"`, func(w http.ResponseWriter, r *http.Request) {
			whole(&cutter{w, 0}, r)
		}, "3 attempts made no progress", 4},
	} {
		var requests atomic.Int32
		url := serve(t, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Etag", c.tag)
			if requests.Add(1) == 1 {
				whole(&cutter{w, 4}, r)
			}
			c.then(w, r)
		})
		got, err := fetch(t, &Dialer{Retries: 3}, url)
		if got != "0123" || err == nil || !strings.Contains(err.Error(), c.cause) || requests.Load() != c.requests {
			t.Errorf("%s: got %q in %d requests, error %v", name, got, requests.Load(), err)
		}
	}
}

func TestHeadersAndQueriesStayWithTheirHost(t *testing.T) {
	echo := func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.Header.Get("X-Key"), r.Referer()) }
	other := serve(t, echo)
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if to := r.URL.Query().Get("to"); to != "" {
			http.Redirect(w, r, to, http.StatusFound)
		}
		echo(w, r)
	})
	for to, want := range map[string]string{"/here": "secret", other: ""} {
		if got, err := fetch(t, &Dialer{Header: http.Header{"X-Key": {"secret"}}}, url+"?to="+to); got != want || err != nil {
			t.Errorf("redirected to %s: got %q, %v", to, got, err)
		}
	}
}

func TestErrorsHoldNoSecretsAndNoBody(t *testing.T) {
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/loop":
			http.Redirect(w, r, r.URL.String(), http.StatusFound)
		case "/bad":
			w.Header().Set("Location", "http://[?key=secret")
			w.WriteHeader(http.StatusFound)
		case "/hangup":
			panic(http.ErrAbortHandler)
		default:
			http.Error(w, "secret", http.StatusForbidden)
		}
	})
	for _, scheme := range []string{"http", "ws"} {
		for path, cause := range map[string]string{
			"/loop": "10 redirects", "/bad": "not valid", "/hangup": "closed early",
			"/": "HTTP 403 Forbidden", "/%zz": "not a valid URL",
		} {
			got, err := fetch(t, new(Dialer), strings.Replace(url, "http://", scheme+"://me:secret@", 1)+path+"?key=secret")
			if got != "" || err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "secret") {
				t.Errorf("%s %s: got %q, error %v", scheme, path, got, err)
			}
		}
	}
}

func TestServerWithoutRangesIsReadAgainFromTheStart(t *testing.T) {
	const body = "0123456789"
	var requests atomic.Int32
	url := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Etag", `"v1"`)
		fmt.Fprint(&cutter{w, []int{4, 2, 7, 10}[requests.Add(1)-1]}, body)
	})
	if got, err := fetch(t, &Dialer{Retries: 2}, url); got != body || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestDateValidatesOnlyOnceItsSecondIsOver(t *testing.T) {
	changed := time.Date(2026, 3, 1, 14, 0, 0, 0, time.UTC)
	for age, want := range map[time.Duration]string{0: "0123", time.Second: "0123456789"} {
		url := serve(t, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Etag", `W/"v1"`)
			w.Header().Set("Date", changed.Add(age).Format(http.TimeFormat))
			http.ServeContent(&cutter{w, 4}, r, "", changed, strings.NewReader("0123456789"))
		})
		if got, err := fetch(t, &Dialer{Retries: 1}, url); got != want || (err == nil) != (age > 0) {
			t.Errorf("%v old: got %q, %v", age, got, err)
		}
	}
}

func TestBusyServerIsTriedAgain(t *testing.T) {
	for retries, want := range []string{"", "", "0123456789"} {
		var (
			requests atomic.Int32
			j        inputtest.Journal
		)
		url := serve(t, func(w http.ResponseWriter, r *http.Request) {
			switch requests.Add(1) {
			case 1, 4:
				w.Header().Set("Retry-After", "0")
				w.WriteHeader(http.StatusTooManyRequests)
			case 2:
				w.Header().Set("Retry-After", "1")
				w.WriteHeader(http.StatusServiceUnavailable)
			default:
				w.Header().Set("Etag", `"v1"`)
				http.ServeContent(&cutter{w, 6}, r, "", time.Time{}, strings.NewReader("0123456789"))
			}
		})
		got, err := fetch(t, &Dialer{Retries: retries, Reporter: &j}, url)
		if got != want || (err == nil) != (want != "") || strings.Contains(j.Reported(), "503 Service Unavailable; trying again in 1s") != (want != "") {
			t.Errorf("%d retries: got %q, %v, and %q", retries, got, err, j.Reported())
		}
	}
}

func TestRetryAfter(t *testing.T) {
	for value, want := range map[string]time.Duration{
		"120": 2 * time.Minute, "Sun, 01 Mar 2026 14:00:07 GMT": 7 * time.Second, "Sun, 01 Mar 2026 13:00:00 GMT": 0, "-1": 0, "soon": 0,
	} {
		if got := RetryAfter(http.Header{"Retry-After": {value}, "Date": {"Sun, 01 Mar 2026 14:00:00 GMT"}}); got != want {
			t.Errorf("%s: got %v", value, got)
		}
	}
}

func TestRangeOfAnUnknownLengthMustBeWhole(t *testing.T) {
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Etag", `"v1"`)
		if r.Header.Get("Range") == "" {
			fmt.Fprint(&cutter{w, 4}, "0123456789")
		}
		w.Header().Set("Content-Range", "bytes 4-9/*")
		w.WriteHeader(http.StatusPartialContent)
		fmt.Fprint(w, "45")
	})
	if got, err := fetch(t, &Dialer{Retries: 1}, url); got != "012345" || err == nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestBodyInACodingThatWasNotAskedForIsAnError(t *testing.T) {
	for _, codings := range [][]string{{"br"}, {"gzip, br"}, {"gzip", "br"}} {
		url := serve(t, func(w http.ResponseWriter, _ *http.Request) { w.Header()["Content-Encoding"] = codings })
		if _, err := fetch(t, new(Dialer), url); err == nil || !strings.Contains(err.Error(), "br") {
			t.Errorf("%q: error %v", codings, err)
		}
	}
}

func TestPasswordAndHostStayWithTheirServer(t *testing.T) {
	echo := func(w http.ResponseWriter, r *http.Request) {
		if to := r.URL.Query().Get("to"); to != "" {
			w.Header().Set("Location", to)
			w.WriteHeader(http.StatusFound)
		}
		_, password, _ := r.BasicAuth()
		fmt.Fprint(w, r.Host, " ", password)
	}
	first, other := strings.TrimPrefix(serve(t, echo), "http://"), strings.TrimPrefix(serve(t, echo), "http://")
	for to, want := range map[string]string{
		"/here":                     "virtual secret",
		"http://" + first:           "virtual secret",
		"//" + first:                "virtual secret",
		"http://u:own@" + first:     "virtual own",
		"http://" + other:           other + " ",
		"//" + other:                other + " ",
		"//" + other + "/?to=/next": other + " ",
	} {
		if got, err := fetch(t, &Dialer{Header: http.Header{"Host": {"virtual"}}}, "http://u:secret@"+first+"/?to="+to); got != want || err != nil {
			t.Errorf("redirected to %s: got %q, %v", to, got, err)
		}
	}
}

func TestErrorsOfAConnectionNameTheirCause(t *testing.T) {
	refuse := func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) }
	plain := strings.TrimPrefix(serve(t, refuse), "http")
	secure := httptest.NewUnstartedServer(http.HandlerFunc(refuse))
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	defer secure.Close()
	for url, want := range map[string]string{
		"https" + plain: "the server does not speak TLS",
		"tls" + plain:   "the server does not speak TLS",
		"ws" + plain:    "HTTP 401",
		secure.URL:      "the certificate is not trusted: it is signed by an unknown authority",
	} {
		if _, err := fetch(t, new(Dialer), url); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: error %v", url, err)
		}
	}
}
