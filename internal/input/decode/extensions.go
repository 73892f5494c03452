package decode

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/sgrep/sgrep/internal/input/convert"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

var errNotCompressed = errors.New("its name is that of a compressed file, and its first bytes are not")

// brotliExtension is that of the one format that has no mark, and no decoder here.
const brotliExtension = ".br"

// Promised reports whether the file at a path is to be decompressed for its extension.
func (o *Options) Promised(path string) bool {
	extensions := []string{".gz", ".tgz", ".bz2", ".tbz2", ".xz", ".txz", ".lz4", ".lzma", ".zst", ".zstd", ".Z", brotliExtension}
	return o.ByExtension && slices.Contains(extensions, filepath.Ext(path))
}

// decompressPromised adds the layers for a file whose extension says that it is compressed.
func (o *Options) decompressPromised(l *layers, path string) error {
	if filepath.Ext(path) == brotliExtension {
		output, err := convert.Start(context.Background(), "brotli", path, "-d", "-c")
		if err == nil {
			l.closers = append(l.closers, func() { output.Close() })
			l.push(output)
		}
		return err
	}
	if !unpack.Compressed(l.peek(unpack.MayBegin)) && !l.failed() {
		return errNotCompressed
	}
	always := *o
	always.Decompress = true
	return always.decompress(l)
}
