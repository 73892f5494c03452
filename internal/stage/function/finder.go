// Package function finds the line that starts the function, class or section that another line is in.
//
// It has no parser. It reads an input forwards, one line at a time, and keeps the scopes that are open. A small
// table says which lines start a scope in each language, and braces or indentation say where it ends.
package function

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// maxExamined is how much of a line is looked at.
const maxExamined = 64 << 10

// A Head is a line that starts a function, a class or a section.
type Head struct {
	Start blocks.Position
	Text  []byte // without its terminator
}

// End returns the start of the line after it.
func (h *Head) End() blocks.Position {
	return blocks.Position{Offset: h.Start.Offset + int64(len(h.Text)) + 1, Line: h.Start.Line + 1}
}

// A line is one of the input, without its terminator.
type line struct {
	start blocks.Position
	text  []byte
	cut   bool // whether text is only its start
}

// A reader follows the lines of one kind of file.
type reader interface {
	// read takes the next line, and opens and closes scopes. It returns the one that the line is in, or nil.
	// A line that starts a scope is in the one around that.
	read(l *line, open *scopes) *scope
}

// A Finder reads each line of an input at most once, and only when a later one is asked about.
type Finder struct {
	text *blocks.Backlog
	name string // of the input

	next   blocks.Position // the first line that has not been read
	line   line
	joined []byte // a copy of that, if it came in parts
	open   scopes
	found  Head

	reader   reader // one of these, once the first line has been read
	code     codeReader
	markdown markdownReader
}

// NewFinder returns one for the inputs that a backlog has.
func NewFinder(text *blocks.Backlog) *Finder { return &Finder{text: text} }

// Reset starts on an input, whose name tells its language.
func (f *Finder) Reset(name string) {
	f.name = name
	f.next = blocks.Position{}
	f.open.depth = 0
	f.reader = nil
}

// Around returns the head of the innermost scope that has the line at start, or nil. That is valid until the next
// call. Lines must be asked about in order. Those that are skipped must be in the backlog, or in its file.
func (f *Finder) Around(start blocks.Position) (*Head, error) {
	if err := f.ReadUpTo(start.Offset); err != nil {
		return nil, err
	}
	uncounted := f.next.Line - start.Line // by the caller, in the parts of a file that it has left out
	around, err := f.readLine()
	if around == nil {
		return nil, err
	}
	f.found = around.Head
	f.found.Start.Line -= uncounted
	return &f.found, nil
}

// Offset returns that of the first line that has not been read.
func (f *Finder) Offset() int64 { return f.next.Offset }

// ReadUpTo reads the lines before an offset, so that the backlog can let go of them.
func (f *Finder) ReadUpTo(offset int64) error {
	for f.next.Offset < offset {
		if _, err := f.readLine(); err != nil {
			return err
		}
		if f.reader == (plainReader{}) && f.next.Offset < offset {
			f.skipPlain(offset)
		}
	}
	return nil
}

// skipPlain passes over the lines at hand that a [plainReader] would forget at once. A log in a pipe may have very many.
func (f *Finder) skipPlain(offset int64) {
	terminator := f.text.Piece.Terminator
	text, _ := f.text.Between(f.next.Offset, offset) // the next line meets any error again
	end := vector.LastIndexByte(text, terminator) + 1
	skipped := end
	for end > 0 {
		start := vector.LastIndexByte(text[:end-1], terminator) + 1
		if startsPlainScope(text[start : end-1]) {
			skipped = start
			break
		}
		end = start
	}
	f.next.Offset += int64(skipped)
	f.next.Line += int64(blocks.CountLines(text[:skipped], terminator))
}

// readLine gives the next line to the reader, and returns the scope that it is in.
func (f *Finder) readLine() (*scope, error) {
	text, size, err := f.nextText()
	if err != nil {
		return nil, err
	}
	f.line = line{start: f.next, text: text, cut: size > maxExamined}
	f.next = blocks.Position{Offset: f.next.Offset + size + 1, Line: f.next.Line + 1}
	if f.reader == nil {
		f.reader = f.readerFor(text)
	}
	return f.reader.read(&f.line, &f.open), nil
}

// nextText returns as much of the next line as is examined, and the size of all of it.
func (f *Finder) nextText() (text []byte, size int64, _ error) {
	f.joined = f.joined[:0]
	for piece := &f.text.Piece; ; {
		part, err := f.text.Between(f.next.Offset+size, piece.End())
		if err != nil {
			return nil, 0, err
		}
		if len(part) == 0 {
			return nil, 0, blocks.ErrTruncated // the file no longer has the terminator that was read
		}
		end := bytes.IndexByte(part, piece.Terminator)
		if end >= 0 && size == 0 {
			return part[:min(end, maxExamined)], int64(end), nil
		}
		if end >= 0 {
			part = part[:end]
		}
		f.joined = append(f.joined, part[:min(len(part), maxExamined-len(f.joined))]...)
		size += int64(len(part))
		if end >= 0 {
			return f.joined, size, nil
		}
	}
}

func (f *Finder) readerFor(firstLine []byte) reader {
	extension := extensionOf(f.name)
	if isMarkdown(extension) {
		f.markdown = markdownReader{title: Head{Text: f.markdown.title.Text[:0]}}
		return &f.markdown
	}
	if language := languageOf(extension, firstLine); language != nil {
		f.code = codeReader{language: language, named: Head{Text: f.code.named.Text[:0]}}
		return &f.code
	}
	return plainReader{}
}
