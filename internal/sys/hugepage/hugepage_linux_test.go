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

func TestGODEBUGIsObeyed(t *testing.T) {
	for debug, want := range map[string]bool{
		"":                          false,
		"disablethp=1":              true,
		"gctrace=0,disablethp=1,":   true,
		"disablethp=1,disablethp=0": false,
		"nodisablethp=1":            false,
	} {
		if got := disables(debug); got != want {
			t.Errorf("%q: got %v", debug, got)
		}
	}
	t.Setenv("GODEBUG", "disablethp=1")
	if available() {
		t.Error("huge pages are still used")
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
