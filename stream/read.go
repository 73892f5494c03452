package stream

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"time"

	"github.com/sgrep/sgrep/search"
)

// ErrTruncated ends the search of a file that was cut short meanwhile.
var ErrTruncated = errors.New("the file was truncated while it was being searched")

// ErrDeclined ends the search of a file that [Sink.Accept] does not want.
var ErrDeclined = errors.New("the file was declined")

// maxEmptyReads is how often in a row a reader may return nothing and no error.
const maxEmptyReads = 100

type file interface {
	io.Reader
	io.ReaderAt
	io.Seeker
}

// asFile returns input and its position, if it can be read again and does not
// make its reader wait.
func asFile(input io.Reader) (_ file, origin int64) {
	f, ok := input.(file)
	if !ok {
		return nil, 0
	}
	if osFile, ok := f.(*os.File); ok {
		// The files of /proc claim to be empty, and some are endless.
		if info, err := osFile.Stat(); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
			return nil, 0
		}
	}
	origin, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, 0
	}
	return f, origin
}

func (r *run) readAll(ctx context.Context, input *Input) {
	var err error
	f, origin := asFile(input.Reader)
	r.backlog.open(f, origin, r.opts.MaxLineSize)
	switch {
	case f != nil:
		r.matcher.Reset(search.File)
		err = r.readFile(ctx, f, origin, input)
	case input.From > 0:
		return
	default:
		r.matcher.Reset(search.Stream)
		err = r.readStream(ctx, input.Reader)
	}
	switch {
	case r.done:
	case ctx.Err() != nil:
		r.fail(context.Cause(ctx))
	default:
		r.finish()
		if r.conclude(errors.Is(err, io.EOF)); !errors.Is(err, io.EOF) {
			r.fail(err)
		}
	}
}

// fill reads at least least bytes, unless there is an error first.
func fill(input io.Reader, buffer []byte, least int) (_ []byte, err error) {
	n := 0
	for empty := 0; n < least && err == nil; empty++ {
		var got int
		if got, err = input.Read(buffer[n:]); got > 0 {
			n, empty = n+got, 0
		} else if err == nil && empty == maxEmptyReads {
			err = io.ErrNoProgress
		}
	}
	return buffer[:n], err
}

// searchBlock searches what fill returns, and passes on its error.
func (r *run) searchBlock(data []byte, err error) error {
	if b := r.survey(data); r.admit(b) {
		r.scan(b.data, b.lines)
	}
	return err
}

// readStream searches whatever each read brings, at once.
func (r *run) readStream(ctx context.Context, input io.Reader) (err error) {
	if conn, ok := input.(interface{ SetReadDeadline(time.Time) error }); ok {
		defer context.AfterFunc(ctx, func() { _ = conn.SetReadDeadline(time.Now()) })()
	}
	r.streams.Add(1)
	defer r.streams.Add(-1)
	for err == nil && !r.done && ctx.Err() == nil {
		if r.sink.Idle != nil {
			r.fail(r.sink.Idle())
		}
		if int(r.streams.Load()) > crowd+r.opts.Threads {
			r.travelLight()
		} else {
			r.equip(r.sizes)
		}
		if !r.done {
			// A line past the limit must not escape notice by fitting in one read.
			err = r.searchBlock(fill(input, r.buffer[:min(int64(len(r.buffer)), r.opts.MaxLineSize)], 1))
		}
	}
	return err
}

// readFile searches a file. Most end within the first block, and are never asked
// for their size.
func (r *run) readFile(ctx context.Context, f file, origin int64, input *Input) error {
	r.equip(r.sizes)
	head, err := fill(f, r.buffer, len(r.buffer))
	if r.sink.Accept != nil && !r.sink.Accept(head) {
		_, err := f.Seek(origin, io.SeekStart)
		return cmp.Or(err, ErrDeclined)
	}
	partial := input.From > 0 || input.To > 0 || r.bisects()
	if err != nil && (!partial || !errors.Is(err, io.EOF)) {
		return r.searchBlock(head, err)
	}
	// Asked before the sink gets a line, which may take any time.
	size, err := sizeOf(f, origin+int64(len(head)))
	switch {
	case err != nil:
		return err
	case partial && size-origin >= int64(len(head)): // or else it lies
		end := r.narrow(ctx, io.NewSectionReader(f, origin, size-origin), input)
		if _, err := f.Seek(origin+r.base, io.SeekStart); err != nil {
			return err
		}
		return r.readRest(ctx, f, origin, min(size-origin, end)+origin, end)
	case input.From > 0:
		return io.EOF
	}
	_ = r.searchBlock(head, nil)
	return r.readRest(ctx, f, origin, size, math.MaxInt64)
}

// readRest searches a file from where the run is up to the offset end. Its size is
// only a hint for cutting chunks: the file ends where a read says so, as it may
// have grown.
func (r *run) readRest(ctx context.Context, f file, origin, size, end int64) (err error) {
	for err == nil && !r.done && ctx.Err() == nil {
		if r.searchChunks(ctx, f, origin, size) {
			if _, err := f.Seek(origin+r.base, io.SeekStart); err != nil || r.done {
				return err
			}
		}
		if r.base == end {
			return io.EOF
		}
		buffer := r.buffer[:min(int64(len(r.buffer)), end-r.base)]
		err = r.searchBlock(fill(f, buffer, len(buffer)))
	}
	if errors.Is(err, io.EOF) && origin+r.base < size {
		// It is either shorter now, or one of those that lie about their size.
		if now, _ := sizeOf(f, origin+r.base); now < size {
			return ErrTruncated
		}
	}
	return err
}

// sizeOf returns the size of f, or 0 if it will not tell, and leaves it at pos.
func sizeOf(f file, pos int64) (size int64, err error) {
	if size, unknown := f.Seek(0, io.SeekEnd); unknown == nil {
		_, err = f.Seek(pos, io.SeekStart)
		return size, err
	}
	return 0, nil
}
