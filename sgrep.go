// Package sgrep is the whole search of the sgrep command, for Go programs. It searches files,
// trees, URLs and readers on all cores, decodes what is compressed or in UTF-16, and gives
// the matches in a fixed order.
//
// Make a [Searcher] with [New]. Then range over [Searcher.Matches], or have
// [Searcher.Print] write what the command would. Both end when their context does.
//
// The packages search, stream and walk are the parts below it, for a program that needs only one.
package sgrep

import (
	"cmp"
	"runtime"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

// A Searcher is a search that is ready to run. Several goroutines may use it at once.
type Searcher struct {
	config pipeline.Config
	warn   warner
}

// New returns a searcher for the lines that match any of the patterns. A fault in a pattern
// is a [*search.SyntaxError].
func New(patterns []string, opts Options) (*Searcher, error) {
	opts.Pattern.CRLF = !opts.Raw
	pattern, err := search.Compile(patterns, opts.Pattern)
	if err != nil {
		return nil, err
	}
	if err := opts.check(pattern); err != nil {
		return nil, err
	}
	rules, err := opts.Files.rules()
	if err != nil {
		return nil, err
	}
	guess := !opts.Raw && !opts.Pattern.NullData // NULs that end lines look like UTF-16
	decoding := decode.Options{Decompress: !opts.Raw, Marks: !opts.Raw, GuessUTF16: guess && opts.Encoding == "", SplitAtCR: guess}
	decoding.Declared = !opts.Raw && opts.Encoding == ""
	if opts.Encoding != "" {
		decoding.Encoding, err = decode.Lookup(opts.Encoding)
		if err != nil {
			return nil, err
		}
	}
	dialer := network.DefaultDialer()
	dialer.Raw = opts.Raw
	dialer.Header = opts.Header.Clone()

	config := pipeline.Config{
		Files:    rules,
		Dialer:   dialer,
		Decoding: decoding,
		Pattern:  pattern,
		Select:   opts.selection(),
		Threads:  cmp.Or(max(opts.Threads, 0), runtime.GOMAXPROCS(0)),
	}
	if opts.Follow {
		config.Follow = pipeline.FollowAll
	}
	return &Searcher{config: config, warn: opts.Warn}, nil
}

// configFor returns the config of one run.
func (s *Searcher) configFor(inputs []Input, out output.Options) *pipeline.Config {
	config := s.config
	config.Output = out
	for _, in := range inputs {
		config.Operands = append(config.Operands, in.operand)
	}
	return &config
}
