package ripgrep

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// What standard input is called as an operand, and in the output.
const (
	stdinOperand = "-"
	stdinLabel   = "<stdin>"
)

// A patternSource is a pattern, or the path of a file of them.
type patternSource struct {
	text   string
	isFile bool
}

// splitOperands takes the first operand for the pattern, unless a flag gives one.
func splitOperands(c *Command, noPattern bool) (patterns []patternSource, paths []string, _ error) {
	switch {
	case c.mode == listFiles:
		return nil, c.operands, nil
	case len(c.patterns.sources) > 0:
		return c.patterns.sources, c.operands, nil
	case len(c.operands) == 0 && noPattern:
		return []patternSource{{}}, nil, nil
	case len(c.operands) == 0:
		return nil, nil, errors.New("ripgrep requires at least one pattern to execute a search")
	case !utf8.ValidString(c.operands[0]):
		return nil, nil, errors.New("pattern given is not valid UTF-8")
	}
	return []patternSource{{text: c.operands[0]}}, c.operands[1:], nil
}

// fillSources supplies a source if there is none: standard input if that has something to read, or else the working directory.
func fillSources(c *Command, config *pipeline.Config, paths []string, around Surroundings) error {
	stdin := source.Inherited{Name: stdinLabel, File: os.Stdin}
	stdinTaken := c.mode != listFiles && slices.Contains(c.patterns.sources, patternSource{text: stdinOperand, isFile: true})
	if slices.ContainsFunc(around.Sources, isListOnStdin) && (stdinTaken || slices.Contains(paths, stdinOperand)) {
		return errors.New("standard input cannot be the list of files and something else too")
	}
	for _, path := range paths {
		switch {
		case path != stdinOperand:
			config.Sources = append(config.Sources, around.Operand(path))
		case stdinTaken:
			return errors.New("error: attempted to read patterns from stdin while also searching stdin")
		default:
			config.Sources = append(config.Sources, stdin)
		}
	}
	config.Sources = append(config.Sources, around.Sources...)
	switch {
	case len(config.Sources) > 0:
	case c.mode != listFiles && !stdinTaken && isReadable(os.Stdin):
		config.Sources = []source.Source{stdin}
	default:
		config.Sources = []source.Source{source.Path(".")}
		config.Files.ImplicitDot = true
	}
	return nil
}

func isListOnStdin(s source.Source) bool {
	list, is := s.(source.List)
	return is && list.File != nil
}

// isReadable reports whether a stream is a file, a pipe or a socket.
func isReadable(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && (info.Mode().IsRegular() || info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0)
}
