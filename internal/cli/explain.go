package cli

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"syscall"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/walk"
)

// runExplain prints the plan of the search that the other flags ask for, and how
// each operand would be read.
func (s *settings) runExplain(console *console) (status int, err error) {
	switch {
	case s.format.JSON:
		return statusTrouble, errors.New("--explain prints text, and cannot go with --json")
	case s.listFiles:
		return statusTrouble, errors.New("--explain needs a pattern, and cannot go with --files")
	}
	c, err := s.resolve(console)
	if err != nil {
		return statusTrouble, err
	}
	c.warn(console)
	page := c.page(console)
	page.Plan(c.pattern.Explain(), s.search.Algorithm)
	if s.stream.Query != nil {
		page.Query(s.stream.Query)
	}

	if len(s.operands)+len(c.live.listen) > 0 {
		_ = console.WriteByte('\n') // a failure is kept, and reported at the end
	}
	for _, operand := range s.operands {
		if how, err := c.classify(operand); err == nil {
			page.Input(c.nameOfOperand(operand), how)
		} else if status = statusTrouble; !c.noMessages {
			console.message(c.nameOfOperand(operand) + ": " + describe(err))
		}
	}
	for _, url := range c.live.listen {
		page.Input(network.Redact(url), "a stream for each sender")
	}
	return status, nil
}

func (c *config) nameOfOperand(operand string) string {
	switch {
	case operand == stdinOperand:
		return c.label
	case c.remotes[operand] != nil:
		return network.Redact(operand)
	}
	return operand
}

// classify tells whether an operand is searched as a file or as a stream, and why.
// It opens nothing that may wait, and reads nothing that would then be gone.
func (c *config) classify(operand string) (how string, err error) {
	switch {
	case c.remotes[operand] != nil:
		return "a stream, as it is a URL", nil
	case operand == stdinOperand:
		return c.classifyFile(os.Stdin)
	}
	info, err := os.Stat(operand)
	switch followed := slices.Contains(c.followed, operand); {
	case err != nil && followed:
		return "a stream, to be followed once it exists", nil
	case err != nil:
		return "", err
	case !c.rules.Keep(walk.Candidate{Name: operand, Type: info.Mode().Type()}):
		return "skipped, as the flags leave it out", nil
	case followed && info.IsDir():
		return "a directory, whose files are followed as streams", nil
	case followed:
		return "a stream, as it is followed", nil
	case info.Mode()&(fs.ModeNamedPipe|fs.ModeDevice) != 0:
		return classifySpecial(info.Mode()), nil
	}
	file, err := os.Open(operand)
	if err != nil {
		return "", err
	}
	defer file.Close()
	if info.IsDir() && !c.walk.Flat {
		return "a directory, whose files are streams only if they need decoding", nil
	}
	return c.classifyFile(file)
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
func (c *config) classifyFile(file *os.File) (how string, err error) {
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
	content, err := c.decoding.Open(rest, decode.Ready)
	if err != nil {
		return "", err
	}
	defer content.Close()
	switch {
	case content.Archive != decode.NoArchive:
		return "a stream for each member, as it is an archive", nil
	case content.Verbatim:
		return "a file", nil
	case c.decoding.Decompress && decode.Compressed(head):
		return "a stream, as it is compressed", nil
	}
	return "a stream, as its encoding or line ends are converted", nil
}
