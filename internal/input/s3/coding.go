package s3

import (
	"net/http"
	"slices"

	"github.com/sgrep/sgrep/internal/input/network"
)

// A Coding is a Content-Encoding that the bytes of an object do not show, as it has no signature.
type Coding uint8

// The codings.
const (
	NoHiddenCoding Coding = iota // none, one such as gzip, or a word such as UTF-8 that an uploader has put there
	Deflate
	Brotli
)

func codingIn(header http.Header) Coding {
	switch codings := network.CodingsOf(header); {
	case slices.Contains(codings, "br"):
		return Brotli
	case slices.Contains(codings, "deflate"):
		return Deflate
	}
	return NoHiddenCoding
}
