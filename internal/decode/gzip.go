package decode

import (
	"bufio"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

// A gunzipper decodes gzip member by member. A gzip.Reader left to itself would
// hold back the end of one member until the next began.
type gunzipper struct {
	packed   *bufio.Reader
	member   gzip.Reader
	inMember bool
}

func (g *gunzipper) Read(p []byte) (n int, err error) {
	if !g.inMember {
		if err := g.nextMember(); err != nil {
			return 0, err
		}
	}
	n, err = g.member.Read(p)
	if g.inMember = !errors.Is(err, io.EOF); !g.inMember {
		err = nil
	}
	return n, err
}

// nextMember passes over NULs, with which tapes and tar pad a file, as gzip does.
func (g *gunzipper) nextMember() (err error) {
	for c := byte(0); c == 0; {
		if c, err = g.packed.ReadByte(); err != nil {
			return err
		}
	}
	if err = errors.Join(g.packed.UnreadByte(), g.member.Reset(g.packed)); err != nil {
		return errors.Join(err, unexpected(err))
	}
	g.member.Multistream(false)
	return nil
}
