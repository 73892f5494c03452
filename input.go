package sgrep

import (
	"io"

	"github.com/sgrep/sgrep/internal/pipeline"
)

// An Input is something to search.
type Input struct{ operand pipeline.Operand }

// Path returns the input for a file, or for the files of a directory and those below it.
func Path(path string) Input { return Input{pipeline.Operand{Kind: pipeline.Path, Name: path}} }

// URL returns the input for a socket, a download or a WebSocket. The schemes are tcp, tls,
// unix, http, https, ws and wss. Its name in matches and errors has no password or query.
func URL(url string) Input { return Input{pipeline.Operand{Kind: pipeline.URL, Name: url}} }

// Reader returns the input for a reader, under the given name. One that also has ReadAt and
// Seek is searched like a file, on several threads. Any other is searched as its bytes come.
// If the search ends while a read waits, that read is left to return when it can.
func Reader(name string, r io.Reader) Input {
	return Input{pipeline.Operand{Kind: pipeline.Reader, Name: name, Reader: r}}
}
