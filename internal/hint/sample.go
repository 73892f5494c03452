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
	"github.com/sgrep/sgrep/internal/pipeline"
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

// A sampler answers questions about the inputs of a search from their first lines.
type sampler struct {
	plan    *pipeline.Plan
	piped   *Head
	samples []sample // nil until they are needed
}

// sampled returns the samples of the first inputs that can be read again. It dials nothing, and runs no converter.
func (s *sampler) sampled() []sample {
	if s.samples != nil || s.plan.Converter.Program != "" {
		return s.samples
	}
	s.samples = []sample{}
	var paths []string
	for _, source := range s.plan.Sources {
		switch info := source.Info(); {
		case info.IsPath:
			paths = append(paths, info.Name)
		case info.File == nil || len(s.samples) > 0:
		case s.piped != nil && len(s.piped.bytes()) > 0:
			s.addSample(info.Name, bytes.NewReader(s.piped.bytes()))
		default:
			s.sampleFile(info.Name, info.File)
		}
	}
	s.samplePaths(paths)
	return s.samples
}

func (s *sampler) samplePaths(paths []string) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	tried := 0
	var visit walk.Visit = func(_ context.Context, entry *walk.Entry) error {
		if entry.Err == nil && isFile(entry.Path) {
			s.samplePath(entry.Path)
			tried++
		}
		if tried == maxSamples {
			return errEnough
		}
		return nil
	}
	rules := &s.plan.Files
	opts := walk.Options{Threads: 1, Flat: !s.plan.Recursive(), FollowLinks: rules.FollowLinks, Filter: &filefilter.Filter{Rules: rules}}
	_ = walk.Run(ctx, paths, opts, io.Discard, func(*walk.Output) walk.Visit { return visit }) // the search has told of any trouble
}

func (s *sampler) samplePath(path string) {
	if file, err := os.Open(path); err == nil {
		s.sampleFile(path, file)
		file.Close()
	}
}

// sampleFile leaves the file's offset alone. A file of /proc, where a read may wait or use up the content, has no size.
func (s *sampler) sampleFile(name string, file *os.File) {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		s.addSample(name, io.NewSectionReader(file, 0, info.Size()))
	}
}

func (s *sampler) addSample(name string, stored io.Reader) {
	decoding := s.plan.Inputs.Decoding
	decoding.Threads = 1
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
		text = text[:bytes.LastIndexByte(text, s.plan.Pattern.Terminator())+1]
	}
	s.samples = append(s.samples, sample{name, text})
}

// searchSamples reports whether any line of the samples is selected.
func (s *sampler) searchSamples(pattern *search.Pattern, opts stage.Options, sink stage.Sink) (selected bool) {
	opts.Threads = 1
	opts.Binary = stage.BinaryIsText
	searcher := stage.New(pattern, opts)
	if searcher.Err() != nil {
		return false
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	sink.Warn = func(int64, error) error { return nil }
	for _, sample := range s.sampled() {
		result, _ := searcher.SearchInput(ctx, stage.Input{Reader: bytes.NewReader(sample.text), Name: sample.name}, sink) // a part will do
		selected = selected || result.Selected > 0
	}
	return selected
}

func (s *sampler) sampleSelects(pattern *search.Pattern, query *stage.Query) bool {
	return s.searchSamples(pattern, stage.Options{Any: true, Query: query}, stage.Sink{})
}

// anyLine returns the empty pattern, with the options that the patterns of conditions take from it.
func (s *sampler) anyLine() *search.Pattern {
	opts := s.plan.PatternOptions()
	opts.Extent = search.Anywhere
	opts.Fuzzy = 0
	opts.Multiline = false
	opts.Algorithm = search.Auto
	pattern, err := search.Compile([]string{""}, opts)
	if err != nil {
		return s.plan.Pattern
	}
	return pattern
}

// reading returns a query that reads entries as the search did, and has only the given conditions.
func (s *sampler) reading(conditions ...string) *stage.Query {
	query := &stage.Query{Where: conditions}
	if q := s.plan.Select.Query; q != nil {
		query.Format = q.Format
		query.Parse = q.Parse
		query.Layout = q.Layout
		query.TimeField = q.TimeField
		query.Zone = q.Zone
	}
	return query
}
