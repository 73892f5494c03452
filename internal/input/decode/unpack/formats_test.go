package unpack

import (
	"strings"
	"testing"
)

func TestNoMarkIsPassedOverAsText(t *testing.T) {
	for _, f := range formats {
		for _, mark := range f.marks {
			if head := strings.ReplaceAll(mark, "?", "9") + "and some more plain text"; startsAsText([]byte(head)) {
				t.Errorf("%s: %q is taken for text", f.name, mark)
			}
		}
	}
}
