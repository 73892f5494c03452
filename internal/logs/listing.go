package logs

import (
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
)

// NewListingEntry returns an entry that is read by the formats of a plan, and lists all its fields: see [fields.Set.Listed].
func NewListingEntry(plan *Plan) *Entry {
	return NewEntry(&Plan{parsing: format.Options{Paths: fields.Paths{Listing: fields.AllInside}, Own: plan.parsing.Own}})
}
