package hint

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/walk"
)

// The bounds on what a hint may read, and on each walk or search that it makes.
const (
	sampleSize = 128 << 10
	maxSamples = 4
	patience   = 500 * time.Millisecond
)

var errEnough = errors.New("there are enough samples")

// A sample is the first lines of an input, decoded.
type sample struct {
	name string
	text []byte
}

// sampled returns the samples of the first inputs that can be read again. It dials nothing, and runs no converter.
func (c *Command) sampled() []sample {
	if c.samples != nil || c.Plan.Converter.Program != "" {
		return c.samples
	}
	c.samples = []sample{}
	var paths []string
	for _, s := range c.Plan.Sources {
		switch info := s.Info(); {
		case info.IsPath:
			paths = append(paths, info.Name)
		case info.File == nil || len(c.samples) > 0:
		case c.Piped != nil && len(c.Piped.bytes()) > 0:
			c.addSample(info.Name, bytes.NewReader(c.Piped.bytes()))
		default:
			c.sampleFile(info.Name, info.File)
		}
	}
	c.samplePaths(paths)
	return c.samples
}

func (c *Command) samplePaths(paths []string) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	tried := 0
	var visit walk.Visit = func(_ context.Context, entry *walk.Entry) error {
		if entry.Err == nil && isFile(entry.Path) {
			c.samplePath(entry.Path)
			tried++
		}
		if tried == maxSamples {
			return errEnough
		}
		return nil
	}
	rules := &c.Plan.Files
	opts := walk.Options{Threads: 1, Flat: !c.Plan.Recursive(), FollowLinks: rules.FollowLinks, Filter: &filefilter.Filter{Rules: rules}}
	_ = walk.Run(ctx, paths, opts, io.Discard, func(*walk.Output) walk.Visit { return visit }) // the search has told of any trouble
}

func (c *Command) samplePath(path string) {
	if file, err := os.Open(path); err == nil {
		c.sampleFile(path, file)
		file.Close()
	}
}

// sampleFile leaves the file's offset alone. A file of /proc, where a read may wait or use up the content, has no size.
func (c *Command) sampleFile(name string, file *os.File) {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		c.addSample(name, io.NewSectionReader(file, 0, info.Size()))
	}
}

func (c *Command) addSample(name string, stored io.Reader) {
	decoding := c.Plan.Inputs.Decoding
	decoding.ReadAhead = false
	content, err := decoding.Open(&input.Input{ReadCloser: io.NopCloser(stored)})
	if err != nil {
		return
	}
	defer content.Close()
	if content.Archive != nil {
		return
	}
	text, err := io.ReadAll(io.LimitReader(content, sampleSize))
	if err != nil || len(text) == sampleSize { // the last line is cut
		text = text[:bytes.LastIndexByte(text, c.Plan.Pattern.Terminator())+1]
	}
	c.samples = append(c.samples, sample{name, text})
}

// searchSamples reports whether any line of the samples is selected.
func (c *Command) searchSamples(pattern *search.Pattern, opts stage.Options, sink stage.Sink) (selected bool) {
	opts.Threads = 1
	opts.Binary = stage.BinaryIsText
	searcher := stage.New(pattern, opts)
	if searcher.Err() != nil {
		return false
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	sink.Warn = func(int64, error) error { return nil }
	for _, s := range c.sampled() {
		result, _ := searcher.SearchInput(ctx, stage.Input{Reader: bytes.NewReader(s.text), Name: s.name}, sink) // a part will do
		selected = selected || result.Selected > 0
	}
	return selected
}

func (c *Command) sampleSelects(pattern *search.Pattern, query *stage.Query) bool {
	return c.searchSamples(pattern, stage.Options{Any: true, Query: query}, stage.Sink{})
}

// anyLine returns the empty pattern, with the options that the patterns of conditions take from it.
func (c *Command) anyLine() *search.Pattern {
	opts := c.Plan.PatternOptions()
	opts.Extent = search.Anywhere
	opts.Fuzzy = 0
	opts.Multiline = false
	opts.Algorithm = search.Auto
	pattern, err := search.Compile([]string{""}, opts)
	if err != nil {
		return c.Plan.Pattern
	}
	return pattern
}

// reading returns a query that reads entries as the search did, and has only the given conditions.
func (c *Command) reading(conditions ...string) *stage.Query {
	query := &stage.Query{Where: conditions}
	if q := c.Plan.Select.Query; q != nil {
		query.Format = q.Format
		query.Parse = q.Parse
		query.Layout = q.Layout
		query.TimeField = q.TimeField
		query.Zone = q.Zone
	}
	return query
}
