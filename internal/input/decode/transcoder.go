package decode

import (
	"errors"
	"io"

	"golang.org/x/text/transform"

	"github.com/sgrep/sgrep/internal/input"
)

// A transcoder is a [transform.Reader] for large inputs. That one moves 4 KiB at a time, and
// copies its output once more.
type transcoder struct {
	source  io.Reader
	decoder transform.Transformer
	buffer  []byte
	unused  []byte // of buffer
	end     error  // of the source

	spare  [64]byte // for a read that may be too short for a character
	unread []byte   // of spare
}

// transcode returns a reader of what decoder makes of source.
func transcode(source io.Reader, decoder transform.Transformer, pace input.Pace) io.Reader {
	if pace != input.Ready {
		return transform.NewReader(source, decoder)
	}
	decoder.Reset()
	return &transcoder{source: source, decoder: decoder, buffer: make([]byte, 64<<10)}
}

func (t *transcoder) Read(p []byte) (n int, err error) {
	if len(t.unread) == 0 && len(p) >= len(t.spare) {
		return t.decode(p)
	}
	if len(t.unread) == 0 {
		n, err = t.decode(t.spare[:])
		t.unread = t.spare[:n]
	}
	n = copy(p, t.unread)
	t.unread = t.unread[n:]
	return n, err
}

// decode returns either bytes or an error.
func (t *transcoder) decode(p []byte) (int, error) {
	for {
		made, used, err := t.decoder.Transform(p, t.unused, errors.Is(t.end, io.EOF))
		t.unused = t.unused[used:]
		switch {
		case made > 0:
			return made, nil
		case err != nil && !errors.Is(err, transform.ErrShortSrc):
			return 0, err
		case t.end != nil:
			return 0, t.end
		}
		kept := copy(t.buffer, t.unused)
		var n int
		n, t.end = t.source.Read(t.buffer[kept:])
		t.unused = t.buffer[:kept+n]
	}
}
