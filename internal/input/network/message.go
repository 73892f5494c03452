package network

import (
	"bufio"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

// An unpacker decompresses those messages of one sender that are compressed. Each is compressed
// by itself, so one that is damaged is reported and costs no other.
type unpacker struct {
	name     string
	reporter input.Reporter

	message  *bufio.Reader
	unpacked *unpack.Reader // nil unless the message is compressed
}

// begin returns the text of the next message. It waits only while the first bytes leave open
// whether that is compressed.
func (u *unpacker) begin(message io.Reader) io.Reader {
	if u.message == nil {
		u.message = bufio.NewReader(nil)
	}
	u.message.Reset(&endedReader{source: message})
	var (
		head []byte
		err  error
	)
	for err == nil && unpack.MayBeginMessage(head) {
		_, err = u.message.Peek(len(head) + 1)
		head, _ = u.message.Peek(u.message.Buffered())
	}
	open := unpack.MessageReader(head)
	if open == nil {
		return u.message
	}
	u.unpacked = open(u.message)
	return u
}

// Read gives the text of a compressed message.
func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.unpacked.Read(p)
	if err != nil {
		u.unpacked.Close()
	}
	if !errors.Is(err, unpack.ErrCompressed) {
		return n, err
	}
	if _, broken := io.Copy(io.Discard, u.message); broken != nil {
		return n, broken
	}
	u.reporter.Trouble(u.name, err)
	return n, io.EOF
}

// An endedReader repeats its first error. A bufio.Reader gives an error only once, and a message
// of a WebSocket must not be read after its end.
type endedReader struct {
	source io.Reader
	err    error
}

func (r *endedReader) Read(p []byte) (n int, _ error) {
	if r.err == nil {
		n, r.err = r.source.Read(p)
	}
	return n, r.err
}
