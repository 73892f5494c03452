package explain

import (
	"io"
	"io/fs"
	"math"
	"os"
	"syscall"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/walk"
)

// Classify tells whether an operand is searched as a file or as a stream, and why.
// It opens nothing that may wait, and reads nothing that would then be gone.
func Classify(c *pipeline.Plan, operand source.Info) (how string, err error) {
	switch {
	case operand.IsPath:
		return classifyPath(c, operand.Name)
	case operand.File != nil:
		return classifyFile(c.Inputs.Decoding, operand.File)
	}
	return operand.How, nil
}

func classifyPath(c *pipeline.Plan, path string) (how string, err error) {
	filter := filefilter.Filter{Rules: &c.Files}
	info, err := os.Stat(path)
	switch followed := c.Inputs.Follows(path); {
	case err != nil && followed:
		return "a stream, to be followed once it exists", nil
	case err != nil:
		return "", err
	case !filter.Keep(walk.Candidate{Name: path, Type: info.Mode().Type()}):
		return "skipped, as the flags leave it out", nil
	case followed && info.IsDir():
		return "a directory, whose files are followed as streams", nil
	case followed:
		return "a stream, as it is followed", nil
	case info.Mode().IsRegular() && c.Converter.Takes(path):
		return "a stream, as it is what the converter prints", nil
	case info.Mode().IsRegular() && c.Inputs.Decoding.Promised(path):
		return "a stream, as its name says that it is compressed", nil
	case info.Mode()&(fs.ModeNamedPipe|fs.ModeDevice) != 0:
		return classifySpecial(info.Mode()), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	if info.IsDir() && c.Recursive() {
		return "a directory, whose files are streams only if they need decoding", nil
	}
	return classifyFile(c.Inputs.Decoding, file)
}

func classifySpecial(mode fs.FileMode) string {
	switch {
	case mode&fs.ModeNamedPipe != 0:
		return "a stream, as it is a pipe"
	case mode&fs.ModeSocket != 0:
		return "a stream, as it is a socket"
	}
	return "a stream, as it is a device"
}

// classifyFile asks the decoder about the start of a file, and leaves the file where it is.
func classifyFile(decoding decode.Options, file *os.File) (how string, err error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", syscall.EISDIR
	case !info.Mode().IsRegular():
		return classifySpecial(info.Mode()), nil
	case info.Size() == 0:
		return "a stream, as it has no size", nil
	}
	origin, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return "", err
	}
	rest := io.NewSectionReader(file, origin, math.MaxInt64-origin)
	head, err := io.ReadAll(io.NewSectionReader(rest, 0, decode.HeadSize))
	if err != nil {
		return "", err
	}
	content, err := decoding.Open(&input.Input{ReadCloser: io.NopCloser(rest)})
	if err != nil {
		return "", err
	}
	defer content.Close()
	switch {
	case content.Archive != nil && !content.Archive.MayBeStub():
		return "a stream for each member, as it is an archive", nil
	case content.Verbatim:
		return "a file", nil
	case decoding.Decompress && unpack.Compressed(head):
		return "a stream, as it is compressed", nil
	case decoding.StripANSI:
		return "a stream, as its escape sequences are taken out", nil
	}
	return "a stream, as its encoding or line ends are converted", nil
}
