package ripgrep

import (
	"fmt"
	"maps"
	"slices"

	"github.com/sgrep/sgrep/internal/pipeline"
)

const debugPrefix = "DEBUG: "

// nothingSearched is known to programs that call ripgrep.
const nothingSearched = "No files were searched, which means ripgrep probably applied a filter you didn't expect.\n" +
	"Running with --debug will show why files are being skipped."

// A Verdict is what the exit status tells of a search.
type Verdict struct {
	Found, Failed bool
	Notes         []string // for standard error
}

// Judge is for a search that has run to its end. Under -q, a find outweighs any failure.
func (c *Command) Judge(config *pipeline.Config, summary *pipeline.Summary) (v Verdict) {
	v.Found = summary.Selected || summary.Answered
	if c.mode == listNotMatching {
		v.Found = summary.Unselected
	}
	v.Failed = summary.Failures > 0 && (!v.Found || !c.output.quiet)
	if skipped := summary.Totals.Skipped; c.general.debug {
		for _, why := range slices.Sorted(maps.Keys(skipped)) {
			v.Notes = append(v.Notes, fmt.Sprintf("%s%d skipped: %s", debugPrefix, skipped[why], why))
		}
	}
	searched := summary.Selected || summary.Unselected || summary.Failures > 0
	if config.Files.ImplicitDot && !config.ListFiles && !searched && config.Shard.Count == 0 {
		v.Failed = true
		if !c.general.noMessages {
			v.Notes = append(v.Notes, nothingSearched)
		}
	}
	return v
}
