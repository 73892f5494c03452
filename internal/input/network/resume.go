package network

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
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
	name   string
	url    *url.URL
	client *http.Client
	first  *http.Response

	body     io.ReadCloser
	broken   error // why body is of no more use, if so
	offset   int64
	rangeEnd int64  // of the latest range, which may be all that is known of the length
	checksum uint32 // of the bytes before offset
	attempts int    // since the last byte came
	pause    backOff
}

func (t *transfer) Read(p []byte) (n int, _ error) {
	for n == 0 {
		if errors.Is(t.broken, io.EOF) && t.offset >= max(t.first.ContentLength, t.rangeEnd) {
			return 0, io.EOF
		}
		if t.broken != nil {
			if err := t.resume(); err != nil {
				return 0, fmt.Errorf("the download broke after %d bytes (%w) and cannot resume: %w",
					t.offset, RootCause(t.broken), err)
			}
		}
		n, t.broken = t.body.Read(p)
		if n > 0 {
			t.offset += int64(n)
			t.checksum = crc32.Update(t.checksum, crc32.IEEETable, p[:n])
			t.attempts = 0
			t.pause = 0
		}
	}
	return n, nil
}

func (t *transfer) Close() error { return t.body.Close() }

// validator returns what tells the server which version the rest must belong to, or nothing. A
// date will do only if it was past when the response was made: the file may have changed again
// within that second (RFC 9110, section 8.8.2.2).
func (t *transfer) validator() string {
	header := t.first.Header
	if tag := header.Get("Etag"); tag != "" && !strings.HasPrefix(tag, "W/") {
		return tag
	}
	changed, err := http.ParseTime(header.Get("Last-Modified"))
	if sent, _ := http.ParseTime(header.Get("Date")); err != nil || !sent.After(changed) {
		return ""
	}
	return header.Get("Last-Modified")
}

func (t *transfer) resume() error {
	t.body.Close()
	switch {
	case t.first.StatusCode == http.StatusPartialContent:
		return errors.New("it was itself a range")
	case t.validator() == "":
		return errors.New("the server gave no strong ETag, and no Last-Modified from before its Date")
	case t.Retries == 0:
		return errors.New("--retries is 0")
	}
	err := errors.New("no byte came")
	for t.attempts < t.Retries {
		if t.ctx.Err() != nil {
			return context.Cause(t.ctx)
		}
		if t.attempts > 0 {
			if err := t.waitOut(err); err != nil {
				return err
			}
		}
		t.attempts++
		err = t.getRest()
		if err == nil || IsFinal(err) {
			return err
		}
	}
	return fmt.Errorf("%d attempts made no progress: %w", t.Retries, err)
}

func (t *transfer) getRest() error {
	response, err := t.get(http.Header{"Range": {fmt.Sprintf("bytes=%d-", t.offset)}, "If-Range": {t.validator()}})
	if err != nil {
		return err
	}
	start, err := t.check(response)
	if err == nil {
		err = t.skipKnown(response.Body, start)
	}
	if err != nil {
		response.Body.Close()
		return err
	}
	t.body = response.Body
	t.broken = nil
	return nil
}

// check makes sure that a response has the same content, and returns the offset at which it
// starts. Not every server honours Range, or If-Range.
func (t *transfer) check(response *http.Response) (start int64, _ error) {
	confirmed := false
	for _, name := range []string{"Etag", "Last-Modified"} {
		was, now := t.first.Header.Get(name), response.Header.Get(name)
		if was != "" && now != "" && now != was {
			return 0, finalError{errChanged}
		}
		confirmed = confirmed || now == t.validator()
	}
	total, usable := response.ContentLength, confirmed && response.StatusCode == http.StatusOK
	if response.StatusCode == http.StatusPartialContent {
		var last int64
		total = -1
		fields, _ := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%d", &start, &last, &total)
		usable = fields >= 2 && start >= 0 && start <= t.offset
		t.rangeEnd = max(t.rangeEnd, last+1)
	}
	switch {
	case !usable, response.Header.Get("Content-Encoding") != t.first.Header.Get("Content-Encoding"):
		return 0, finalError{errNoRanges}
	case t.first.ContentLength >= 0 && total >= 0 && total != t.first.ContentLength:
		return 0, finalError{errChanged}
	}
	t.first.ContentLength = max(t.first.ContentLength, total) // now a range that stops short is noticed, also of a chunked body
	return start, nil
}

// skipKnown reads a body that starts before offset up to there. If it has all that was read
// before, that must be the same.
func (t *transfer) skipKnown(body io.Reader, start int64) error {
	sum := crc32.NewIEEE()
	if _, err := io.CopyN(sum, body, t.offset-start); err != nil {
		return RootCause(err)
	}
	if start == 0 && sum.Sum32() != t.checksum {
		return finalError{errChanged}
	}
	return nil
}
