package s3

import (
	"net/http"
	"strings"
)

// A Coding is a Content-Encoding that the bytes of an object do not show, as it has no signature.
type Coding uint8

// The codings.
const (
	NoHiddenCoding Coding = iota // none, one such as gzip, or a word such as UTF-8 that an uploader has put there
	Deflate
	Brotli
)

func codingIn(header http.Header) (found Coding) {
	for name := range strings.SplitSeq(strings.Join(header.Values("Content-Encoding"), ","), ",") {
		switch strings.ToLower(strings.TrimSpace(name)) {
		case "br":
			return Brotli
		case "deflate":
			found = Deflate
		}
	}
	return found
}
