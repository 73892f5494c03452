package sgrep

import (
	"io"

	"github.com/sgrep/sgrep/internal/input/bucket"
	"github.com/sgrep/sgrep/internal/input/source"
)

// An Input is something to search.
type Input struct{ source source.Source }

// Path returns the input for a file, or for the files of a directory and those below it.
func Path(path string) Input { return Input{source.Path(path)} }

// URL returns the input for a socket, a download or a WebSocket. The schemes are tcp, tls,
// unix, http, https, ws and wss. Its name in matches and errors has no password or query.
//
// With the scheme s3, it is an object in a bucket, or a prefix whose objects are searched like the files of a
// directory. The credentials, the region and the endpoint are found as by the AWS command line.
func URL(url string) Input {
	if bucket.IsURL(url) {
		return Input{bucket.URL(url)}
	}
	return Input{source.URL(url)}
}

// Reader returns the input for a reader, under the given name. One that also has ReadAt and
// Seek is searched like a file, on several threads. Any other is searched as its bytes come.
// If the search ends while a read waits, that read is left to return when it can.
func Reader(name string, r io.Reader) Input {
	return Input{source.Reader{Name: name, Reader: r}}
}

// Listen returns the input for all that others send to a tcp, udp, unix or unixgram URL, until the
// context ends. Each sender is an input of its own. With no host, only the loopback addresses are
// bound. With port 0, [Options.Warn] is told which was chosen.
func Listen(url string) Input { return Input{source.Listener(url)} }

// orEmptyPath takes the zero Input for a path that names no file.
func (in Input) orEmptyPath() source.Source {
	if in.source == nil {
		return source.Path("")
	}
	return in.source
}
