package cli

import (
	"os"

	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// What standard input is called as an operand, and in the output.
const (
	stdinOperand = "-"
	stdinLabel   = "(standard input)"
)

// resolveOperands tells what each operand is, and supplies one if there is none.
func (s *settings) resolveOperands() {
	c, operands := &s.config, s.operands
	switch given := len(operands) + len(c.Listen); {
	case (given > 1 || len(c.Lists) > 0) && c.Output.Names == output.Auto:
		c.Output.Names = output.Always
	case given > 0 || len(c.Lists) > 0:
	case c.Recursive() && (!s.recursesByDefault || !isRedirected(os.Stdin)):
		operands = []string{"."}
		c.Files.ImplicitDot = true
	default:
		operands = []string{stdinOperand}
	}
	c.Operands = make([]pipeline.Operand, len(operands))
	for i, text := range operands {
		c.Operands[i] = s.operand(text)
	}
}

func (s *settings) operand(text string) pipeline.Operand {
	switch {
	case text == stdinOperand && s.config.ListFiles:
		return pipeline.Operand{Kind: pipeline.Inherited, Name: text, File: os.Stdin}
	case text == stdinOperand && s.json() && s.label == stdinLabel:
		return pipeline.Operand{Kind: pipeline.Inherited, Name: "<stdin>", File: os.Stdin} // as ripgrep has it
	case text == stdinOperand:
		return pipeline.Operand{Kind: pipeline.Inherited, Name: s.label, File: os.Stdin}
	case !s.raw && !s.config.ListFiles && isRemote(text):
		return pipeline.Operand{Kind: pipeline.URL, Name: text}
	}
	return pipeline.Operand{Kind: pipeline.Path, Name: text}
}

// isRedirected reports whether a stream is a pipe or a file, and not a terminal or the null device.
func isRedirected(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice == 0
}

// isRemote reports whether an operand is a URL. A file of that name comes first.
func isRemote(operand string) bool {
	if !network.IsURL(operand) {
		return false
	}
	_, err := os.Lstat(operand)
	return err != nil
}
