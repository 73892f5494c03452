package s3

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"time"
)

// emptyBodyHash is the SHA-256 of no bytes.
const emptyBodyHash = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"

var errSilent = errors.New("the store is silent")

// A request is what all attempts at it have in common.
type request struct {
	method string
	key    string      // empty for a listing
	query  string      // escaped
	header http.Header // not signed, as proxies may change these
}

// send makes one attempt at a request.
func (c *call) send(r request, a attempt) (*http.Response, error) {
	client := c.bucket.client
	w := newWatch(c.ctx, client.maxSilence, a.place.host)
	out := (&http.Request{Method: r.method, URL: a.place.urlOf(r.key, r.query), Header: make(http.Header)}).WithContext(w.ctx)
	if err := c.sign(out, a); err != nil {
		w.end()
		return nil, err
	}
	out.Header["User-Agent"] = []string{"sgrep"}
	out.Header["Accept-Encoding"] = []string{"identity"}
	maps.Copy(out.Header, r.header)

	c.count(r)
	response, err := c.session.transport.RoundTrip(out)
	w.timer.Stop()
	if err != nil {
		defer w.end()
		return nil, w.explain(err)
	}
	response.Body = &watchedBody{response.Body, w}
	return response, nil
}

func (c *call) sign(out *http.Request, a attempt) error {
	if c.bucket.client.RequesterPays {
		out.Header["X-Amz-Request-Payer"] = []string{"requester"}
	}
	if a.keys == nil {
		return nil
	}
	out.Header["X-Amz-Content-Sha256"] = []string{emptyBodyHash}
	return c.session.signer.SignHTTP(c.ctx, a.keys.Credentials, out, emptyBodyHash, "s3", a.place.region, a.signed)
}

func (c *call) count(r request) {
	counters := c.bucket.client.Counters
	counters.Requests.Add(1)
	if r.key == "" {
		counters.Lists.Add(1)
	}
	if c.sent {
		counters.Retries.Add(1)
	}
	c.sent = true
}

// A watch ends a request if the store is silent for too long. Its timer runs only while the
// client waits, so a body may be left unread.
type watch struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	timer  *time.Timer
	limit  time.Duration
	host   string
}

func newWatch(ctx context.Context, limit time.Duration, host string) watch {
	ctx, cancel := context.WithCancelCause(ctx)
	return watch{ctx, cancel, time.AfterFunc(limit, func() { cancel(errSilent) }), limit, host}
}

func (w watch) end() {
	w.timer.Stop()
	w.cancel(nil)
}

// explain describes why the request has failed.
func (w watch) explain(err error) error {
	if errors.Is(context.Cause(w.ctx), errSilent) {
		return passingError{fmt.Errorf("the store has sent nothing for %v", w.limit)}
	}
	return networkError(err, w.host)
}

// A watchedBody is the body of an answer, whose reads end when the watch says so.
type watchedBody struct {
	body io.ReadCloser
	watch
}

func (b *watchedBody) Read(p []byte) (int, error) {
	b.timer.Reset(b.limit)
	n, err := b.body.Read(p)
	b.timer.Stop()
	if err != nil && !errors.Is(err, io.EOF) {
		err = b.explain(err)
	}
	return n, err
}

func (b *watchedBody) Close() error {
	defer b.end()
	return b.body.Close()
}
