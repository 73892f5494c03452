package pipeline

import (
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/grams"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// The fewest patterns of a long list, and how many of them the index tries first.
const (
	leastOfLongList = 512
	sampleOfList    = 64
)

// To work out the strings of a list takes, for each of its bytes, about as long as to search so many bytes
// for it. That was measured with 5,000 words, and with as many ids.
const (
	costOfListByte       = 128
	costOfFoldedListByte = 512
)

// longList returns nil unless there are many patterns, and no other filter that may require a string.
func (p *Plan) longList() *index.List {
	q := cmp.Or(p.Select.Query, new(stage.Query))
	if len(p.Patterns) < leastOfLongList || p.Select.Invert || len(q.And) > 0 || len(q.Where) > 0 {
		return nil
	}
	opts, cost := p.Pattern.Options(), int64(costOfListByte)
	if opts.IgnoreCase {
		cost = costOfFoldedListByte
	}
	list := &index.List{Share: sampleOfList / float64(len(p.Patterns))}
	for _, pattern := range p.Patterns {
		list.Cost += cost * int64(len(pattern))
	}
	list.Sample = func() required.Query {
		sample, err := search.Compile(sampleOf(p.Patterns), opts)
		if err != nil {
			return required.Query{}
		}
		return sample.Query()
	}
	return list
}

// sampleOf returns patterns from all over a list. If one is too short for the index, that is among them, as it spoils the rest.
func sampleOf(patterns []string) []string {
	sample := make([]string, sampleOfList)
	for i := range sample {
		sample[i] = patterns[i*len(patterns)/sampleOfList]
	}
	if i := slices.IndexFunc(patterns, func(pattern string) bool { return len(pattern) < grams.Length }); i >= 0 {
		sample[0] = patterns[i]
	}
	return sample
}
