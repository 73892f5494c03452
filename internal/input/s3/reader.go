package s3

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strconv"
	"time"
)

// maxSkipped bounds the bytes that are read and dropped when a store answers a range with the whole
// object. Without a bound, the ranges of a large object would together cost the square of its size.
const maxSkipped = 16 << 20

// longIdle is how long an answer may lie unread before a store has reason to drop it.
const longIdle = 2 * time.Second

var (
	errDeleted   = &kindError{ErrChanged, "the object has been deleted since the search found it"}
	errNoRanges  = errors.New("the store sends the whole object when it is asked for a range")
	errLongBody  = errors.New("the store sends more bytes than it has announced")
	errShortBody = passingError{errors.New("the store sends fewer bytes than it has announced")}
)

// A Reader reads a range of one version of an object. If an answer ends early, it asks for the rest.
type Reader struct {
	call
	object      Object
	offset, end int64
	coding      Coding
	acceptGzip  bool // see errRecoded

	body    io.ReadCloser // nil between answers
	bodyEnd int64         // the offset at which body should end
	readAt  time.Time     // when body came, or was last read
	idled   bool          // whether body has lain unread for long
	err     error         // what all further reads return
}

// Open returns the bytes from offset from up to offset to of that very version of an object. They are
// the stored bytes, whatever the Content-Encoding. If the key has got another version, the error of
// Open or of a read is [ErrChanged].
func (b *Bucket) Open(ctx context.Context, o Object, from, to int64) (*Reader, error) {
	if from < 0 || from > to || to > o.Size {
		return nil, fmt.Errorf("an object of %d bytes has no range from %d to %d", o.Size, from, to)
	}
	if from == to {
		return &Reader{err: io.EOF}, nil
	}
	c, err := b.newCall(ctx)
	if err != nil {
		return nil, err
	}
	r := &Reader{call: c, object: o, offset: from, end: to}
	if err := r.requestRest(); err != nil {
		return nil, err
	}
	return r, nil
}

// Coding returns what the store says of the stored bytes.
func (r *Reader) Coding() Coding { return r.coding }

func (r *Reader) Read(p []byte) (n int, _ error) {
	for n == 0 && len(p) > 0 && r.err == nil {
		switch {
		case r.ctx.Err() != nil:
			r.err = context.Cause(r.ctx)
		case r.body == nil:
			r.err = r.requestRest()
		default:
			n, r.err = r.readBody(p)
		}
	}
	return n, r.err
}

// readBody reads from the present answer. If that has failed in a way that may pass, it drops
// the answer and returns no error.
func (r *Reader) readBody(p []byte) (int, error) {
	r.idled = r.idled || time.Since(r.readAt) >= longIdle
	n, err := r.body.Read(p[:min(int64(len(p)), min(r.end, r.bodyEnd)-r.offset)])
	r.readAt = time.Now()
	if n > 0 {
		r.offset += int64(n)
		r.effort = effort{}
		r.bucket.client.Counters.Bytes.Add(int64(n))
	}
	switch {
	case r.offset == r.bodyEnd || r.offset == r.end:
		return r.finishBody(n)
	case err == nil:
		return n, nil
	case errors.Is(err, io.EOF):
		err = errShortBody
	}
	r.dropBody()
	if r.idled { // the store is not at fault, so this uses up no retry
		return n, nil
	}
	if err := r.retryAfter(err); err != nil {
		return n, fmt.Errorf("the read broke at byte %d: %w", r.offset, err)
	}
	return n, nil
}

// finishBody follows the read of the last n bytes that are wanted of an answer. To read its end keeps
// the connection for the next request. A fault withholds those bytes, as io.ReadFull would overlook it.
func (r *Reader) finishBody(n int) (int, error) {
	defer r.dropBody()
	if r.offset == r.bodyEnd {
		if extra, _ := r.body.Read(make([]byte, 1)); extra > 0 {
			return 0, errLongBody
		}
	}
	if r.offset == r.end {
		return n, io.EOF
	}
	return n, nil
}

func (r *Reader) dropBody() {
	if r.body != nil {
		r.body.Close()
		r.body = nil
	}
}

// Close ends the request.
func (r *Reader) Close() error {
	r.dropBody()
	r.err = fs.ErrClosed
	return nil
}

// requestRest gets an answer whose next byte is the one at the offset.
func (r *Reader) requestRest() error {
	for {
		response, err := r.do(r.request()) //nolint:bodyclose // dropBody closes it
		if err != nil {
			return asChange(err)
		}
		r.body = response.Body
		err = r.accept(response)
		if err == nil {
			return nil
		}
		r.dropBody()
		if errors.Is(err, errRecoded) && !r.acceptGzip {
			r.acceptGzip = true
		} else if err := r.retryAfter(err); err != nil {
			return err
		}
	}
}

// request names a range even for a whole object, as the answer must then tell the object's size.
func (r *Reader) request() request {
	header := http.Header{"Range": {"bytes=" + strconv.FormatInt(r.offset, 10) + "-" + strconv.FormatInt(r.end-1, 10)}}
	if r.object.ETag != "" {
		header["If-Match"] = []string{`"` + r.object.ETag + `"`}
	}
	if r.acceptGzip {
		header["Accept-Encoding"] = []string{"gzip"}
	}
	return request{method: http.MethodGet, key: r.object.Key, header: header}
}

// asChange turns the refusals that only another version can cause into ErrChanged.
func asChange(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return errDeleted
	}
	r, ok := errors.AsType[*refusal](err)
	if ok && (r.status == http.StatusPreconditionFailed || r.status == http.StatusRequestedRangeNotSatisfiable) {
		return ErrChanged
	}
	return err
}

// accept checks an answer, and reads up to the offset if it starts before that.
func (r *Reader) accept(response *http.Response) error {
	whole := r.offset == 0 && r.end == r.object.Size
	sent, err := spanIn(response, r.object, whole)
	switch {
	case err != nil:
		return err
	case sent.from > r.offset || sent.to <= r.offset:
		return errWrongRange
	case r.offset-sent.from > maxSkipped:
		return errNoRanges
	}
	if r.object.ETag == "" { // so that the rest is held to this version
		r.object.ETag = bareETag(response.Header.Get("Etag"))
	}
	r.coding = codingIn(response.Header)
	r.bodyEnd = sent.to
	r.readAt = time.Now()
	r.idled = false
	if sent.from == r.offset {
		return nil
	}
	skipped, err := io.CopyN(io.Discard, r.body, r.offset-sent.from)
	r.bucket.client.Counters.Bytes.Add(skipped)
	if errors.Is(err, io.EOF) {
		return errShortBody
	}
	return err
}
