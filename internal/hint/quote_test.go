package hint

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestBashReadsQuotedTextsBack(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
	texts := []string{"", "~", "é", "a\u202eb", "\\x41\t'", "{a,b}", "\x01f"}
	for b := 1; b < 256; b++ {
		texts = append(texts, string([]byte{byte(b)}), string([]byte{'a', byte(b), 'b'}))
	}
	words := strings.Join(quoteEach(texts), " ")
	if strings.ContainsFunc(words, isHidden) {
		t.Errorf("a terminal would not show all of %q", words)
	}
	printed, err := exec.CommandContext(t.Context(), "bash", "-c", `printf '%s\0' `+words).Output()
	if got := strings.Split(strings.TrimSuffix(string(printed), "\x00"), "\x00"); err != nil || !slices.Equal(got, texts) {
		t.Errorf("got %q, %v; want %q", got, err, texts)
	}
}
