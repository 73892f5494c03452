package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/stream"
)

// maxArchiveDepth is how many archives may be inside each other.
const maxArchiveDepth = 4

var errArchiveTooDeep = fmt.Errorf("archives may be nested %d deep", maxArchiveDepth)

// A content is an input on its way to being searched.
type content struct {
	reader   io.Reader
	decoding *decode.Options
	pace     decode.Pace
	file     seekableFile // the same as reader, if that is a regular file
	framed   bool         // whether a NUL ends a line, and does not make it binary
	depth    int          // the number of archives around it
}

type seekableFile interface {
	io.ReadSeeker
	io.ReaderAt
}

// searchRegular searches a regular file. Most are plain text, which the search sees
// in the first block that it reads anyway. Only the others are decoded.
func (w *worker) searchRegular(file io.Reader) (result stream.Result, err error) {
	sink := w.sink
	seekable, ok := file.(seekableFile)
	if sink.Progress = w.meter.count; ok {
		sink.Accept = w.isPlain
	}
	if result, err = w.search(w.ending, file, sink); errors.Is(err, stream.ErrDeclined) {
		return w.searchContent(w.ending, content{reader: w.meter.reader(file), decoding: &w.decoding, file: seekable})
	}
	return result, err
}

// searchContent decodes and searches. An archive's members are concluded one by
// one, and nothing is left to say of the archive itself but an error.
func (w *worker) searchContent(ctx context.Context, c content) (result stream.Result, err error) {
	origin := int64(0)
	if c.file != nil {
		if origin, err = c.file.Seek(0, io.SeekCurrent); err != nil {
			return result, err
		}
	}
	if c.pace != decode.Ready && w.flush() != nil { // it may wait for its first bytes
		return result, w.err
	}
	decoded, err := c.decoding.Open(c.reader, c.pace)
	if err != nil {
		return result, err
	}
	defer decoded.Close()

	sink, text := w.sink, io.Reader(decoded)
	switch {
	case w.part.from > 0 && (!decoded.Verbatim || decoded.Archive != decode.NoArchive):
		return result, nil // it cannot be cut, and is the shard's that has its start
	case decoded.Archive != decode.NoArchive:
		return result, w.searchArchive(ctx, c, decoded, origin)
	case decoded.Verbatim && c.file != nil: // it only has a mark, and keeps its chunks
		if _, err = c.file.Seek(origin+int64(decoded.Skipped), io.SeekStart); err != nil {
			return result, err
		}
		text, sink.Progress = c.file, w.meter.count
	}
	if c.framed {
		text = unframer{text, w.format.Terminator}
	}
	if c.pace == decode.Ready {
		sink.Idle = nil
	}
	result, err = w.search(ctx, text, sink)
	if errors.Is(err, decode.ErrCompressed) && result.Lines > 0 {
		err = fmt.Errorf("%w, after line %d", err, result.Lines)
	}
	if result.End += int64(decoded.Skipped); !decoded.Verbatim {
		result.End = 0 // it is no place in the input
	}
	return result, err
}

// An unframer turns NULs into terminators.
type unframer struct {
	io.Reader
	terminator byte
}

func (u unframer) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	vector.Replace(p[:n], 0, u.terminator)
	return n, err
}

func (w *worker) searchArchive(ctx context.Context, c content, archive *decode.Content, origin int64) error {
	name := w.name
	w.part = part{}
	defer func() { w.name, w.archive = name, true }()
	if c.depth == maxArchiveDepth {
		return errArchiveTooDeep
	}
	var file *io.SectionReader
	if c.file != nil && archive.Archive == decode.Zip && archive.Verbatim {
		end, err := c.file.Seek(0, io.SeekEnd)
		if err != nil {
			return err
		}
		file = io.NewSectionReader(c.file, origin, end-origin)
	}
	for member, err := range archive.Members(file) {
		if w.err != nil || member.Name == "" && err != nil {
			return err
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if !w.rules.keepsMember(member.Name, member.Size) {
			continue
		}
		w.name, w.changed = name+"!"+member.Name, member.Changed
		w.begin(nil, w.names != never)
		var result stream.Result
		if err == nil {
			result, err = w.searchContent(ctx, content{reader: member, decoding: &w.decoding, depth: c.depth + 1})
		}
		if w.conclude(result, err); result.Selected > 0 && w.report == reportStatus || err != nil && ctx.Err() != nil {
			break
		}
	}
	return nil
}
