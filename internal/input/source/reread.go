package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A Rereading is sources that can be searched again. A temporary copy stands in for each pipe and download.
type Rereading struct {
	Sources []Source

	opts     *Options
	reporter input.Reporter
	origins  []origin
	copies   []*os.File
}

// An origin is where the search of an open file starts.
type origin struct {
	file   io.Seeker
	offset int64
}

// A LiveError tells that an input has no known end.
type LiveError struct{ Name string }

func (e *LiveError) Error() string { return e.Name + " is live input, which cannot be read twice" }

// Reread reads the pipes and downloads among some sources to their ends, or until ctx ends. It tells the reporter
// of those that it cannot read, and keeps what it has of them. The error may be a [*LiveError].
func Reread(ctx context.Context, sources []Source, opts *Options, reporter input.Reporter) (*Rereading, error) {
	for _, s := range sources {
		if url, ok := s.(URL); ok && !network.IsHTTP(string(url)) {
			return nil, &LiveError{url.Info().Name}
		}
	}
	r := &Rereading{opts: opts, reporter: reporter}
	for _, s := range sources {
		switch err := r.add(ctx, s); {
		case err == nil:
		case errors.As(err, new(*LiveError)):
			r.Close()
			return nil, err
		case ctx.Err() != nil:
			reporter.Trouble(s.Info().Name, CutShort(ctx))
		default:
			reporter.Trouble(s.Info().Name, err)
		}
	}
	return r, nil
}

// Rewind prepares the sources for the next search.
func (r *Rereading) Rewind() error {
	for _, o := range r.origins {
		if _, err := o.file.Seek(o.offset, io.SeekStart); err != nil {
			return err
		}
	}
	return nil
}

// Close lets go of the copies.
func (r *Rereading) Close() {
	for _, file := range r.copies {
		file.Close()
	}
}

func (r *Rereading) add(ctx context.Context, s Source) error {
	if url, ok := s.(URL); ok {
		return r.addDownload(ctx, url)
	}
	reader, opened, err := r.open(ctx, s)
	if err != nil {
		return err
	}
	if opened != nil {
		defer opened.Close()
	}
	if reader == nil || r.noteOrigin(reader) {
		r.Sources = append(r.Sources, s)
		return nil
	}
	stream := input.Interruptible(ctx, reader)
	if list, ok := s.(List); ok {
		return r.addList(list, stream)
	}
	if inherited, ok := s.(Inherited); ok && inherited.Copy != nil {
		stream = io.NopCloser(io.TeeReader(stream, inherited.Copy))
	}
	return r.addCopy(input.Input{ReadCloser: stream, Name: s.Info().Name})
}

// open returns the reader of a source, or nil if the search can open that as often as it likes. It also returns
// any file that it has opened.
func (r *Rereading) open(ctx context.Context, s Source) (_ io.Reader, opened *os.File, err error) {
	info := s.Info()
	switch s := s.(type) {
	case Reader:
		return s.Reader, nil, nil
	case List:
		info.File = s.File
		info.IsPath = s.File == nil
	case Path:
		info.IsPath = r.opts.Files.Devices != filefilter.SkipDevices
	}
	switch {
	case info.File != nil:
		return info.File, nil, nil
	case !info.IsPath || !isStream(os.Stat(info.Name)):
		return nil, nil, nil
	}
	opened, err = OpenUntil(ctx, func() (*os.File, error) { return os.Open(info.Name) })
	return opened, opened, err
}

// isStream takes the results of a stat. If that has failed, the search tells of it.
func isStream(info fs.FileInfo, err error) bool {
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice|fs.ModeSocket) != 0
}

// noteOrigin reports whether a reader can be put back where it is now.
func (r *Rereading) noteOrigin(reader io.Reader) bool {
	if file, ok := reader.(*os.File); ok && isStream(file.Stat()) {
		return false
	}
	file, ok := reader.(io.Seeker)
	if !ok {
		return false
	}
	offset, err := file.Seek(0, io.SeekCurrent)
	if err == nil {
		r.origins = append(r.origins, origin{file, offset})
	}
	return err == nil
}

func (r *Rereading) addDownload(ctx context.Context, url URL) error {
	dialer := r.opts.Dialer
	dialer.Terminator = r.opts.Terminator
	dialer.Reporter = r.reporter
	in, err := dialer.Open(ctx, string(url))
	if err != nil {
		return err
	}
	defer in.Close()
	if in.Unfinished == nil {
		return &LiveError{in.Name}
	}
	return r.addCopy(in)
}

func (r *Rereading) addList(list List, paths io.Reader) (err error) {
	list.File, _, err = r.copy(paths)
	if err != nil { // its last path may be cut
		return &ListError{err}
	}
	r.Sources = append(r.Sources, list)
	r.origins = append(r.origins, origin{file: list.File})
	_, err = list.File.Seek(0, io.SeekStart)
	return err
}

func (r *Rereading) addCopy(in input.Input) error {
	file, size, err := r.copy(in)
	if size > 0 || err == nil {
		in.Operand = true
		in.Size = size
		in.Pace = input.Ready
		in.Unfinished = nil
		r.Sources = append(r.Sources, copied{in, file})
	}
	return err
}

func (r *Rereading) copy(from io.Reader) (file *os.File, size int64, err error) {
	file, err = fsys.TempFile()
	if err != nil {
		return nil, 0, fmt.Errorf("cannot keep a copy in %s: %w", os.TempDir(), fsys.Cause(err))
	}
	r.copies = append(r.copies, file)
	size, err = io.Copy(file, from)
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Op == "write" {
		err = fmt.Errorf("cannot keep a copy in %s: %w", os.TempDir(), failed.Err)
	}
	return file, size, err
}

// A copied is the copy of an input.
type copied struct {
	in   input.Input
	file *os.File
}

func (c copied) Info() Info { return Info{Name: c.in.Name, How: "a copy"} }

func (c copied) AddTo(l *Listing) { l.roots = append(l.roots, Root{Name: c.in.Name, Open: c.open}) }

func (c copied) open(_ context.Context, in *input.Input) error {
	content := io.NewSectionReader(c.file, 0, c.in.Size)
	*in = c.in
	in.ReadCloser = io.NopCloser(content)
	in.File = content
	return nil
}
