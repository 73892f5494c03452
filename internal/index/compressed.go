package index

import (
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/index/seekable"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input/decode/access"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/ranges"
)

// A Text is that of a compressed file, which can be read at any offset.
type Text struct {
	*io.SectionReader
	spans *seekable.Text
}

// Close must come before that of the file.
func (t Text) Close() error {
	t.spans.Close()
	return nil
}

// HasSpans reports whether a compressed file has points, and little enough text between any two.
func HasSpans(r *store.Record) bool {
	var last int64
	for _, p := range r.Points {
		if p.Text <= last || p.Text-last > seekable.MaxSpan {
			return false
		}
		last = p.Text
	}
	return r.Traits&store.Archive == 0 && last > 0 && r.Mark+r.TextSize()-last <= seekable.MaxSpan
}

// Seekable reports whether the file has a [Text] that gives what a search of it as a stream would.
func (f *Finder) Seekable() bool {
	s := &f.index.search
	binary := slices.ContainsFunc(f.record.Blocks, func(b store.Block) bool { return s.isBinary(&b) })
	endsEarly := binary && s.Binary == stage.SkipBinary // a stream is then judged by what has arrived
	return f.Kind() == store.Resumable && HasSpans(&f.record) && !endsEarly
}

// Text returns that of the file, which has the given content. It decodes ahead what the outline wants.
func (f *Finder) Text(content io.ReaderAt, o *ranges.Outline) Text {
	r := &f.record
	points, size := slices.Concat([]store.Point{{}}, r.Points), r.TextSize()
	spans := make([]seekable.Span, len(points))
	block := 0
	for i, p := range points {
		s := seekable.Span{Start: p.Text, End: r.Mark + size}
		if i+1 < len(points) {
			s.End = points[i+1].Text
		}
		for block < len(o.Blocks) && (o.Blocks[block].Verdict != ranges.Wanted || r.Mark+o.Blocks[block].End.Offset <= s.Start) {
			block++
		}
		s.Expected = block < len(o.Blocks) && r.Mark+o.Start(block).Offset < s.End
		spans[i] = s
	}
	open := func(span int) (io.ReadCloser, error) { return f.index.resume(content, points[:span+1]) }
	text := seekable.New(spans, open, f.index.helpers)
	return Text{SectionReader: io.NewSectionReader(text, r.Mark, size), spans: text}
}

// resume decodes from the last of some points on. If the state there cannot be read, it gets there from an earlier one.
func (x *Index) resume(content io.ReaderAt, points []store.Point) (io.ReadCloser, error) {
	goal := points[len(points)-1].Text
	var start access.Point
	for _, p := range slices.Backward(points) {
		if state, err := x.state(p.State); !x.fail(err) {
			start = access.Point{Bit: p.Bit, Text: p.Text, State: state}
			break
		}
	}
	decoder := unpack.NewReaderAt(content, start)
	if _, err := io.CopyN(io.Discard, decoder, goal-start.Text); err != nil {
		decoder.Close()
		return nil, err
	}
	return decoder, nil
}

func (x *Index) state(ref store.Ref) ([]byte, error) {
	if ref == (store.Ref{}) {
		return nil, nil
	}
	item, err := x.store.Item(ref)
	if err != nil {
		return nil, err
	}
	return item.Read(new([]byte), 0, item.Size)
}
