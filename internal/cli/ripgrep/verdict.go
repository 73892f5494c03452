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

// Judge makes the summary of a search tell what ripgrep's exit status does. Under -q, a find outweighs
// any failure. It returns what is to be said on standard error.
func (c *Command) Judge(config *pipeline.Config, summary *pipeline.Summary) (notes []string) {
	searched := summary.Selected || summary.Unselected || summary.Failures > 0
	if c.mode == listNotMatching {
		summary.Selected = summary.Unselected
	}
	summary.Answered = summary.Answered || summary.Selected && c.output.quiet
	if c.general.debug {
		skipped := summary.Totals.Skipped
		for _, why := range slices.Sorted(maps.Keys(skipped)) {
			notes = append(notes, fmt.Sprintf("%s%d skipped: %s", debugPrefix, skipped[why], why))
		}
	}
	if config.Files.ImplicitDot && !config.ListFiles && !searched && config.Shard.Count == 0 {
		summary.Failures++
		if !c.general.noMessages {
			notes = append(notes, nothingSearched)
		}
	}
	return notes
}
