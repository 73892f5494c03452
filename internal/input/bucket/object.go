package bucket

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/input/s3"
	"github.com/sgrep/sgrep/internal/input/source"
)

// An object is a [source.Content]. Any number of goroutines may call ReadAt, and one the other methods.
type object struct {
	ctx     context.Context
	store   *Store
	bucket  *s3.Bucket
	version s3.Object
	access  source.Access
	place   int64 // see [OutageError]

	opened   bool
	position int64          // of the next Read
	inflater *unpack.Reader // nil unless it is read through one

	mu       sync.Mutex
	arrived  sync.Cond // for readers: a span has got more bytes, or has ended
	spans    spanSet
	coding   s3.Coding
	underWay int   // the number of spans whose request has not ended
	err      error // that a reader has met, after which nothing more is requested
}

func newObject(ctx context.Context, store *Store, bucket *s3.Bucket, version s3.Object, access source.Access) *object {
	o := &object{ctx: ctx, store: store, bucket: bucket, version: version, access: access, place: store.queued.Add(1)}
	o.arrived.L = &o.mu
	o.spans.pool = &store.pages
	return o
}

// Open implements [source.Content].
func (o *object) Open() error {
	if !o.opened {
		o.opened = true
		o.store.open.Add(1)
		o.store.objects.Add(1)
		o.store.queue.remove(o)
		o.requestFirst()
	}
	switch _, err := o.ReadAt(make([]byte, 1), 0); {
	case errors.Is(err, s3.ErrUnusable):
		return &OutageError{Cause: err, Place: o.place}
	case err != nil && !errors.Is(err, io.EOF):
		return err
	}
	return context.Cause(o.ctx)
}

// Decoded implements [source.Content].
func (o *object) Decoded() (io.Reader, error) {
	o.mu.Lock()
	coding := o.coding
	o.mu.Unlock()
	switch coding {
	case s3.Brotli:
		return nil, errBrotli
	case s3.Deflate:
		o.inflater = unpack.NewDeflateReader(o)
		return o.inflater, nil
	default:
		return nil, nil
	}
}

// Close ends the requests.
func (o *object) Close() error {
	if o.inflater != nil {
		o.inflater.Close()
	}
	o.store.unclosed.Add(-1)
	if o.opened {
		o.store.open.Add(-1)
	} else if o.access != source.NoAccess {
		o.store.queue.remove(o)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.spans.clear()
	return nil
}

func (o *object) Read(p []byte) (int, error) {
	n, err := o.ReadAt(p, o.position)
	o.position += int64(n)
	return n, err
}

func (o *object) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += o.position
	case io.SeekEnd:
		offset += o.version.Size
	}
	if offset < 0 {
		return 0, errBeforeStart
	}
	o.position = offset
	return offset, nil
}

func (o *object) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < 0 {
		return 0, errBeforeStart
	}
	end := min(offset+int64(len(p)), o.version.Size)
	o.mu.Lock()
	defer o.mu.Unlock()
	spans := o.claim(make([]*span, 0, 4), offset, end)
	for _, s := range spans {
		if err == nil {
			var copied int
			copied, err = o.copyFrom(s, p[n:min(end, s.to)-offset], offset+int64(n))
			n += copied
		}
		s.readers--
	}
	o.err = cmp.Or(o.err, err)
	switch {
	case offset+int64(n) < end:
		return n, cmp.Or(err, o.err)
	case n < len(p):
		return n, io.EOF
	}
	return n, nil
}

// copyFrom fills p from a span that it has claimed. It needs the lock, and gives that up meanwhile.
func (o *object) copyFrom(s *span, p []byte, offset int64) (n int, err error) {
	end := offset + int64(len(p))
	for s.filled < end && !s.ended {
		s.awaited = min(s.awaited, end)
		o.arrived.Wait()
	}
	if s.filled < end {
		p = p[:max(s.filled-offset, 0)]
		err = s.err
	}
	o.mu.Unlock()
	defer o.mu.Lock()
	for n < len(p) {
		at := offset + int64(n) - s.from
		n += copy(p[n:], s.pages[at/pageSize][at%pageSize:])
	}
	return n, err
}

// request adds a span, and has a goroutine fetch it. It needs the lock.
func (o *object) request(from, to int64, by forecast) *span {
	ctx, cancel := context.WithCancel(o.ctx)
	s := &span{from: from, to: to, forecast: by, cancel: cancel, hasRoom: make(chan struct{}), filled: from, awaited: to}
	o.spans.add(s)
	o.underWay++
	o.store.fetching.Go(func() {
		defer cancel()
		err := o.fetch(ctx, s)
		o.mu.Lock()
		defer o.mu.Unlock()
		o.underWay--
		s.ended = true
		s.err = cmp.Or(context.Cause(ctx), err)
		o.spans.recycle(s)
		o.arrived.Broadcast()
	})
	return s
}

// fetch makes the request at once, and reads the answer when the span has room for it.
func (o *object) fetch(ctx context.Context, s *span) error {
	body, err := o.bucket.Open(ctx, o.version, s.from, s.to)
	if err != nil {
		return err
	}
	defer body.Close()
	o.mu.Lock()
	o.coding = body.Coding()
	o.mu.Unlock()
	select {
	case <-s.hasRoom:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	for offset := s.from; offset < s.to && err == nil; {
		var n int
		n, err = io.ReadFull(body, s.pages[(offset-s.from)/pageSize][:min(pageSize, s.to-offset)])
		offset += int64(n)
		o.noteFilled(s, offset)
	}
	return err
}

func (o *object) noteFilled(s *span, offset int64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	s.filled = offset
	if s.awaited <= offset && offset < s.to { // the end of the request wakes them otherwise
		s.awaited = s.to
		o.arrived.Broadcast()
	}
}
