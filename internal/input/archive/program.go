package archive

import (
	"bufio"
	"bytes"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/magic"
)

// readProgram reads a stream that may be a self-extracting zip archive, or only a program.
func readProgram(in *input.Input, visit visitor) error {
	stub := &stubReader{source: bufio.NewReaderSize(in, 32<<10)}
	defer stub.close()
	if !visit(entry{kind: Stub, content: stub, pace: in.Pace}) || stub.err != nil {
		return nil // the reader of the stub has had the error
	}
	if _, err := io.Copy(io.Discard, stub); err != nil || stub.archive == nil {
		return err
	}
	if in.Depth >= MaxDepth {
		return ErrTooDeep
	}
	stub.archive.visit(visit)
	return nil
}

// A stubReader reads a stream up to the zip archive at its end, or all of it. From the first
// bytes that look like a member's header it copies the stream to a temporary file, whose end
// then tells what they are.
type stubReader struct {
	source  *bufio.Reader
	copied  *os.File
	rest    io.Reader // of the stub, in that file
	archive *zipArchive
	err     error // other than the end
}

func (r *stubReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		if r.rest != nil {
			return r.rest.Read(p)
		}
		n, err = r.readBeforeHeader(p)
	}
	r.err = ignoreEOF(err)
	return n, err
}

func (r *stubReader) readBeforeHeader(p []byte) (int, error) {
	const header = zipMark + "?\x00" // with the version that it needs
	head, err := r.source.Peek(1)
	for err == nil && magic.Begins(head, header) {
		head, err = r.source.Peek(len(head) + 1)
	}
	if magic.Has(head, header) {
		return 0, r.copyRest()
	}
	if len(head) == 0 {
		return 0, err
	}
	buffered, _ := r.source.Peek(min(r.source.Buffered(), len(p)))
	end := 1
	for ; end < len(buffered); end++ {
		next := bytes.IndexByte(buffered[end:], header[0])
		if next < 0 {
			return r.source.Read(p[:len(buffered)])
		}
		end += next
		if magic.Has(buffered[end:], header) || magic.Begins(buffered[end:], header) {
			break
		}
	}
	return r.source.Read(p[:min(end, len(p))])
}

func (r *stubReader) copyRest() error {
	file, data, err := copyToTemp(r.source)
	if err != nil {
		return err
	}
	r.copied = file
	r.rest = data
	if archive, err := openZip(data); err == nil && len(archive.File) > 0 {
		r.archive = archive
		r.rest = archive.stub
	}
	return nil
}

func (r *stubReader) close() {
	if r.copied != nil {
		r.copied.Close()
	}
}
