package explain

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// Index writes what the index spares the search of an operand, and why no more. It writes nothing if the search is to use none.
func (p Page) Index(plan *pipeline.Plan, operand source.Info) {
	const label = "  index"
	if !operand.IsPath || plan.Inputs.Follows(operand.Name) {
		return
	}
	f, err := plan.Forecast(context.Background(), operand.Name)
	if err != nil {
		p.field(label, string(output.AppendEscaped(nil, err.Error())))
	}
	if err != nil || f == nil {
		return
	}
	if f.WholeFiles > 0 {
		p.field(label, fmt.Sprintf("rules out %d of %s", f.WholeFiles, counted(int(f.Files), "file")))
	}
	if f.Blocks > 0 {
		p.field(label, fmt.Sprintf("rules out %d of %s", f.RuledOut, counted(int(f.Blocks), "block")))
	}
	for _, obstacle := range slices.Sorted(maps.Keys(f.Obstacles)) {
		p.field(label, fmt.Sprintf("does not help with %s: %s", counted(int(f.Obstacles[obstacle]), "file"), obstacle))
	}
}
