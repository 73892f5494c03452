package cli

import (
	"fmt"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// checkShard refuses what would keep the shards' outputs, end to end, from being
// that of one search.
func (s *settings) checkShard() error {
	if s.config.Shard.Count == 0 {
		return nil
	}
	const (
		whole   = "a file may be cut between shards"
		between = "what parts two groups of lines depends on the shards before"
		live    = "live input cannot be shared out"
	)
	for _, c := range []struct {
		given     bool
		flag, why string
	}{
		{s.config.Output.Report == output.Count, "-c (--count)", whole},
		{s.config.Output.Report == output.MatchCount, "--count-matches", whole},
		{s.config.Output.Report == output.NameIfSelected, "-l (--files-with-matches)", whole},
		{s.config.Output.Report == output.NameIfUnselected, "-L (--files-without-match)", whole},
		{s.maxCount >= 0, "-m (--max-count)", whole},
		{s.json(), "--json", "its messages sum up whole files"},
		{s.config.Output.Format.Heading, "--heading", between},
		{s.context.after >= 0, "-A (--after-context)", between},
		{s.context.before >= 0, "-B (--before-context)", between},
		{s.context.around >= 0, "-C (--context)", between},
		{s.config.Follow != pipeline.FollowNothing, "--follow", live},
		{len(s.config.Listen) > 0, "--listen", live},
		{s.log.relative != "", s.log.relative, "each shard would take it for another time; give a date too"},
	} {
		if c.given {
			return fmt.Errorf("--shard cannot go with %s: %s", c.flag, c.why)
		}
	}
	return nil
}
