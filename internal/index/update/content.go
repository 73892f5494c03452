package update

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/archive"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/decode/access"
)

// errMessage tells that a search of a file may have something to say of it, whatever it finds.
var errMessage = errors.New("the file must always be searched")

// read fills in what the record says of a file's text. If the file has grown, the record has that for its start.
func (x *indexer) read(ctx context.Context, s *source, grown bool) error {
	x.Progress.Read.Add(1)
	r := &x.record
	var ends uint64
	if s.status.Size >= budget.Block { // before the text, so that a file that is rewritten meanwhile does not match them
		ends, _ = index.Ends(s, s.status.Size) // the source keeps the error
	}
	x.cutter.begin(ctx, time.Unix(0, s.status.Modified))
	var fault error
	if grown && x.resume(s) {
		fault = x.cutter.add(s.from(r.Mark + r.TextSize()))
	} else {
		*r = store.Record{Blocks: r.Blocks[:0], Points: r.Points[:0], Decoding: uint32(x.decoding)}
		fault = x.decode(s)
	}
	err := x.cutter.end(r)
	switch {
	case fault != nil:
		*r = store.Record{Kind: store.Unusable, Traits: r.Traits, Decoding: r.Decoding}
	case r.Kind == store.Resumable && !index.HasSpans(r):
		r.Kind = store.Decoded
	}
	if r.Kind != store.Resumable {
		r.Points = nil
	}
	if r.Kind != store.Plain && ends == 0 {
		ends, _ = index.Ends(s, s.status.Size) // likewise
	}
	r.Ends = ends
	return cmp.Or(context.Cause(ctx), err, s.err)
}

// resume prepares to go on from the last block, which may be short or end within a line. It reports false if the
// times of the earlier ones no longer hold, or the file has become an archive.
func (x *indexer) resume(s *source) bool {
	r := &x.record
	if len(r.Blocks) < 2 || archive.EndsWithZip(s.from(0)) {
		return false
	}
	text := s.from(r.Mark)
	head := make([]byte, min(x.BlockSize, maxHead))
	n, _ := text.ReadAt(head, 0) // the source keeps the error
	if x.cutter.learn(head[:n], text) != r.TimeFormat {
		x.cutter.forget()
		return false
	}
	r.Blocks = r.Blocks[:len(r.Blocks)-1]
	return true
}

// decode gives the cutter all of a file's text. An error is a fault of the content, unless the source or the cutter has one.
func (x *indexer) decode(s *source) error {
	opts := x.Decoding
	opts.Archives = true // a later search may ask for those
	content, err := x.openContent(s, opts)
	if err == nil && content.Archive != nil {
		x.record.Traits |= store.Archive
		if !x.Decoding.Archives {
			content.Close()
			content, err = x.openContent(s, x.Decoding)
		}
	}
	if err != nil {
		return err
	}
	defer content.Close()
	r := &x.record
	r.Mark = int64(content.Skipped)
	switch {
	case content.Archive != nil:
		r.Kind = store.Members
	case content.Verbatim:
		r.Kind = store.Plain
		x.cutter.file = s.from(r.Mark)
	case content.Resumable:
		r.Kind = store.Resumable
	default:
		r.Kind = store.Decoded
	}
	x.cutter.timed = r.Kind != store.Members
	return x.addContent(content, x.Decoding)
}

// openContent starts at the beginning of a file, and has its access points put into the record.
func (x *indexer) openContent(s *source, opts decode.Options) (*decode.Content, error) {
	r := &x.record
	r.Points = r.Points[:0]
	opts.Points = access.NewRecorder(int64(x.BlockSize)*pointSpacing/blockSize, func(p access.Point) {
		point := store.Point{Bit: p.Bit, Text: p.Text}
		if len(p.State) > 0 && r.Traits&store.Archive == 0 {
			point.State = x.cutter.addState(p.State)
		}
		r.Points = append(r.Points, point)
	})
	file := s.from(0)
	return opts.Open(&input.Input{ReadCloser: io.NopCloser(file), File: file})
}

// addContent gives the cutter a text, or those of all members of an archive.
func (x *indexer) addContent(content *decode.Content, opts decode.Options) (err error) {
	if content.Archive == nil {
		err = x.cutter.add(content)
	} else {
		for member, fault := range content.Archive.Members(&content.Input) {
			err = cmp.Or(fault, member.Err)
			if err == nil {
				err = x.addMember(&member, opts)
			}
			if err != nil {
				break
			}
		}
	}
	if err == nil && content.Trailing() {
		return errMessage
	}
	return err
}

func (x *indexer) addMember(member *archive.Member, opts decode.Options) error {
	if member.Kind == archive.HardLink { // a filter may leave out its target
		return errMessage
	}
	opts.Archives = member.Kind != archive.Stub
	content, err := opts.Open(&member.Input)
	if err != nil {
		return err
	}
	defer content.Close()
	return x.addContent(content, opts)
}
