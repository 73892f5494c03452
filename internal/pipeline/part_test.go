package pipeline

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// An option without a fact would let --combine add up the shards of different searches.
func TestEachOptionOfASelectionHasAFactOrNeedsNone(t *testing.T) {
	const (
		described = "And Not Where Level Format Parse Records RecordStart Since Until Layout TimeField Zone " +
			"Syntax IgnoreCase SmartCase Extent IgnoreAccents Equivalents Fuzzy Multiline DotAll EmptyMatches Bytes Charset CRLF NullData"
		harmless = "Sorted Algorithm"
	)
	for _, options := range []reflect.Type{reflect.TypeFor[stage.Query](), reflect.TypeFor[search.Options]()} {
		for field := range options.Fields() {
			if !slices.Contains(strings.Fields(described+" "+harmless), field.Name) {
				t.Errorf("%v.%s is new: give it a fact in part.go if it can change a result, and list it here", options, field.Name)
			}
		}
	}
}
