package network

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

// maxCodings bounds the decompressors that a server can ask for.
const maxCodings = 4

// CodingsOf returns the content codings of a response, in the order in which they were applied.
func CodingsOf(header http.Header) (codings []string) {
	for coding := range strings.SplitSeq(strings.Join(header.Values("Content-Encoding"), ","), ",") {
		if coding = strings.ToLower(strings.TrimSpace(coding)); coding != "" && coding != "identity" && coding != "none" {
			codings = append(codings, coding)
		}
	}
	return codings
}

// decodeBody undoes the codings. Closing the result closes the body.
func decodeBody(body io.ReadCloser, codings []string) (io.ReadCloser, error) {
	if len(codings) > maxCodings {
		return nil, fmt.Errorf("the body has more than %d encodings", maxCodings)
	}
	for _, coding := range slices.Backward(codings) {
		switch coding {
		case "gzip", "x-gzip", "zstd":
			body = encodedBody{unpack.NewReader(body), body}
		case "deflate":
			body = encodedBody{unpack.NewDeflateReader(body), body}
		default:
			return nil, fmt.Errorf("the body has the encoding %.40q, and only gzip, zstd and deflate can be read", coding)
		}
	}
	return body, nil
}

// An encodedBody is a body with one coding undone.
type encodedBody struct {
	*unpack.Reader
	packed io.Closer
}

func (b encodedBody) Close() error { return errors.Join(b.Reader.Close(), b.packed.Close()) }
