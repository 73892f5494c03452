package source

import (
	"context"
	"io"
	"iter"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
)

// queued returns the roots with a way to open each stored file. The walker is ahead of the searches, so the store
// hears of a file well before it is read.
func queued(roots rootSeq, l *Listing, host *Host, accessAt func(rootIndex int) Access) rootSeq {
	return func(ctx context.Context) iter.Seq[Root] {
		reading, _ := untilEither(ctx, host.Ending) // which ends with the walk, after the last root has been yielded
		return func(yield func(Root) bool) {
			index := 0
			for root := range roots(ctx) {
				if root.stored != nil {
					root.queue(reading, l.opts.Store, l.filter, accessAt(index))
				}
				index++
				if !yield(root) {
					return
				}
			}
		}
	}
}

// queue is for a stored file.
func (r *Root) queue(ctx context.Context, store Store, filter *filefilter.Filter, access Access) {
	file := r.stored
	if file.Err != nil {
		r.Open = func(context.Context, *input.Input) error { return file.Err }
		return
	}
	content := store.Queue(ctx, file, access)
	r.content = content
	if file.UnlessArchive != filefilter.Kept {
		r.wanted = func() bool {
			return mayBeArchive(file.Name, content) || ctx.Err() != nil || !filter.Skip(file.UnlessArchive)
		}
	}
	r.Open = func(_ context.Context, in *input.Input) error {
		if err := content.Open(); err != nil {
			return err
		}
		in.Info = storedInfo{file}
		in.Changed = file.Changed
		in.Fetched = true
		return attachContent(in, content)
	}
}

// attachContent gives an input its reader. What must be decoded cannot be cut, and belongs to the part that has its start.
func attachContent(in *input.Input, content Content) error {
	switch decoded, err := content.Decoded(); {
	case err != nil:
		return err
	case decoded == nil:
		in.ReadCloser = io.NopCloser(content)
		in.File = content
		in.Size = in.Info.Size()
	case in.Part.From == 0:
		in.ReadCloser = io.NopCloser(decoded)
		in.Part = input.Part{}
	}
	return nil
}

// mayBeArchive goes by the name of a file that cannot be read, so that the search of an archive then says why.
func mayBeArchive(name string, content Content) bool {
	if content.Open() != nil {
		return filefilter.NamedLikeArchive(name)
	}
	defer content.Seek(0, io.SeekStart) //nolint:errcheck // that place always exists
	is, err := decode.IsArchive(content)
	return is || err != nil && filefilter.NamedLikeArchive(name)
}
