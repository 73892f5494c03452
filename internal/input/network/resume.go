package network

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
)

var (
	errChanged  = errors.New("the file has changed on the server")
	errNoRanges = errors.New("the server does not send the range asked for")
)

// A transfer reads an HTTP body, still encoded. If the connection breaks, it requests the rest.
type transfer struct {
	*Dialer
	ctx    context.Context
	url    *url.URL
	client *http.Client
	first  *http.Response

	body     io.ReadCloser
	broken   error // why body is of no more use, if so
	offset   int64
	attempts int // since the last byte came
	pause    backOff
}

func (t *transfer) Read(p []byte) (n int, _ error) {
	for n == 0 {
		if errors.Is(t.broken, io.EOF) && t.offset >= t.first.ContentLength {
			return 0, io.EOF
		}
		if t.broken != nil {
			if err := t.resume(); err != nil {
				return 0, fmt.Errorf("the download broke after %d bytes (%w) and cannot resume: %w",
					t.offset, rootCause(t.broken), err)
			}
		}
		n, t.broken = t.body.Read(p)
		if n > 0 {
			t.offset += int64(n)
			t.attempts = 0
			t.pause = 0
		}
	}
	return n, nil
}

func (t *transfer) Close() error { return t.body.Close() }

// validator returns what tells the server which version the rest must belong to.
func (t *transfer) validator() string {
	if tag := t.first.Header.Get("Etag"); tag != "" && !strings.HasPrefix(tag, "W/") {
		return tag
	}
	return t.first.Header.Get("Last-Modified")
}

func (t *transfer) resume() error {
	t.body.Close()
	switch {
	case t.first.StatusCode == http.StatusPartialContent:
		return errors.New("it was itself a range")
	case t.validator() == "":
		return errors.New("the server gave no strong ETag or Last-Modified")
	}
	err := errors.New("no byte came")
	for ; t.attempts < t.Retries; t.attempts++ {
		if t.attempts > 0 && !sleep(t.ctx, t.pause.next()) || t.ctx.Err() != nil {
			return context.Cause(t.ctx)
		}
		err = t.getRest()
		if err == nil || isFinal(err) {
			t.attempts++
			return err
		}
	}
	if t.Retries == 0 {
		return errors.New("--retries is 0")
	}
	return fmt.Errorf("%d attempts made no progress: %w", t.Retries, err)
}

func (t *transfer) getRest() error {
	response, err := t.get(http.Header{"Range": {fmt.Sprintf("bytes=%d-", t.offset)}, "If-Range": {t.validator()}})
	if err != nil {
		return err
	}
	if err := t.check(response); err != nil {
		response.Body.Close()
		return finalError{err}
	}
	t.body = response.Body
	t.broken = nil
	return nil
}

// check makes sure that a response resumes at the right offset of the same content.
// Not every server honours If-Range.
func (t *transfer) check(response *http.Response) error {
	for _, name := range []string{"Etag", "Last-Modified"} {
		if was, now := t.first.Header.Get(name), response.Header.Get(name); was != "" && now != "" && now != was {
			return errChanged
		}
	}
	var start, last, total int64
	total = t.first.ContentLength
	fields, _ := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%d", &start, &last, &total)
	switch {
	case response.StatusCode != http.StatusPartialContent, fields < 2, start != t.offset,
		response.Header.Get("Content-Encoding") != t.first.Header.Get("Content-Encoding"):
		return errNoRanges
	case t.first.ContentLength >= 0 && total != t.first.ContentLength:
		return errChanged
	}
	t.first.ContentLength = total // now a range that stops short is noticed, also of a chunked body
	return nil
}
