package cli

import (
	"slices"
	"strings"
	"testing"
)

func TestEachChoiceThatIsOfferedIsTaken(t *testing.T) {
	offered := 0
	for _, f := range allFlags() {
		for _, choice := range f.describe().Choices {
			offered++
			if f.apply(defaultSettings("sgrep"), choice) != nil {
				t.Errorf("--%s does not take %q", f.long, choice)
			}
		}
		if err := f.apply(defaultSettings("sgrep"), "?"); err != nil && strings.Contains(err.Error(), "for '--"+f.long+"': it takes") && f.choices == nil && !slices.Contains([]string{"shard", "time-zone", "where"}, f.long) {
			t.Errorf("--%s offers none of its choices", f.long)
		}
	}
	if offered == 0 {
		t.Error("no flag offers a choice")
	}
}
