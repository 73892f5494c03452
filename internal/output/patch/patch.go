// Package patch is the report that prints replacements as a unified diff, for git apply and patch -p1.
//
// It is given the selected lines, and reads those around them from the file. The patch of a file is
// held until all of that has been searched: a hunk's header has its length, and a file may yet turn out binary.
package patch

import (
	"crypto/sha256"
	"sync"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// partSize is how much of a file's patch is passed on at a time.
const partSize = 128 << 10

// A Report prints a patch. Its hunks have as much context on each side, as the tools take
// one with less on one side to lie at an end of the file.
type Report struct{}

// Needs implements [output.Report].
func (Report) Needs(*output.Options) output.Needs {
	claim := conflict.Claim{
		Option: "patch",
		Needs: conflict.OnlyReport | conflict.Replacements | conflict.LinesOfFile | conflict.Matches |
			conflict.InputsEnd | conflict.WholeInputs,
		Denies: conflict.OnlyReport | conflict.PrintedLines,
	}
	return output.Needs{Claim: claim, Detail: output.SelectedParts, Numbers: true}
}

// Start implements [output.Report].
func (Report) Start(opts *output.Options, console output.Console) output.Collector {
	shared := &printer{console: console, flushes: opts.LineBuffered, printed: make(map[pathHash]struct{})}
	root := sync.OnceValues(workingDirectory)
	newSink := func(w *output.Writer, opts *output.Options) output.Sink { return newSink(w, opts, root, shared) }
	return output.Direct{Console: console, Sinks: newSink}
}

// A pathHash stands for a path, in less memory.
type pathHash [16]byte

// A printer puts out the patches of all workers. It leaves out a second one for the same file, which would not apply.
type printer struct {
	console output.Console
	flushes bool

	// These need the console's lock.
	printed  map[pathHash]struct{}
	repeated bool // whether the present patch is such a one
}

// print has the hunks of a file printed in a worker's turn.
func (p *printer) print(out *output.Writer, file target, hunks *spool.Spool) error {
	header := appendHeader(nil, file)
	_ = out.Pass(len(header), func() error { return p.begin(file.path, header) }) // the writer keeps its error
	for at := int64(0); at < hunks.Len() && out.Err() == nil; at += partSize {
		part := make([]byte, min(partSize, hunks.Len()-at))
		if _, err := hunks.ReadAt(part, at); err != nil {
			return err
		}
		_ = out.Pass(len(part), func() error { return p.write(part) }) // likewise
	}
	return nil
}

func (p *printer) begin(path string, header []byte) error {
	sum := sha256.Sum256([]byte(path))
	hash := pathHash(sum[:])
	_, p.repeated = p.printed[hash]
	p.printed[hash] = struct{}{}
	return p.write(header)
}

func (p *printer) write(text []byte) error {
	if p.repeated {
		return nil
	}
	if _, err := p.console.Write(text); err != nil || !p.flushes {
		return err
	}
	return p.console.Flush()
}
