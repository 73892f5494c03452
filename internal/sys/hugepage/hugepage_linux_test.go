//go:build amd64 || arm64

package hugepage

import (
	"bytes"
	"testing"
)

func TestTheSystemsSettingIsObeyed(t *testing.T) {
	for setting, want := range map[string]bool{
		"[always] madvise never\n": true,
		"always [madvise] never\n": true,
		"always madvise [never]\n": false,
		"":                         false,
	} {
		if got := allows([]byte(setting)); got != want {
			t.Errorf("%q: got %v", setting, got)
		}
	}
}

func TestAdviceKeepsWhatTheHeapHolds(t *testing.T) {
	Enable()
	var buffers [][]byte
	for i := range 2 * maxPages {
		buffer := Make[byte](size - 1)
		if bytes.Count(buffer, []byte{0}) != size-1 {
			t.Fatalf("buffer %d is not empty", i)
		}
		copy(buffer, bytes.Repeat([]byte{byte(i)}, len(buffer)))
		buffers = append(buffers, buffer)
	}
	for i, buffer := range buffers {
		if bytes.Count(buffer, []byte{byte(i)}) != len(buffer) {
			t.Errorf("buffer %d has changed", i)
		}
	}
}
