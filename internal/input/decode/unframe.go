package decode

import (
	"io"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// Unframe returns a reader that turns NULs into terminators, for a sender that ends its
// messages so.
func Unframe(r io.ReadCloser, terminator byte) io.ReadCloser { return unframer{r, terminator} }

type unframer struct {
	io.ReadCloser
	terminator byte
}

func (u unframer) Read(p []byte) (int, error) {
	n, err := u.ReadCloser.Read(p)
	vector.Replace(p[:n], 0, u.terminator)
	return n, err
}
