package search_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

// searchText counts the matches in a text that comes in pieces of a size, and tells where the search ended.
func searchText(ctx context.Context, t *testing.T, pattern, text string, size int) (count int, end int64, _ error) {
	t.Helper()
	compiled, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Perl, Multiline: true})
	if err != nil {
		t.Fatal(err)
	}
	m := compiled.NewTextMatcher()
	m.Reset(strings.NewReader(text), 0)
	for pos := 0; pos < len(text); pos += size {
		m.Feed([]byte(text[pos:min(pos+size, len(text))]), int64(pos), pos+size >= len(text))
		for {
			_, found, err := m.NextContext(ctx)
			if err != nil {
				return count, m.Settled(), err
			}
			if !found {
				break
			}
			count++
		}
	}
	return count, m.Settled(), nil
}

func TestStartsShareTheirSteps(t *testing.T) {
	// Each start is far within the limit. A long look-behind counts for many steps, and is quick in a short text.
	const pattern = `key\n(?:(?<!.{30000})x?){90}k\d`
	dense := strings.Repeat("key\nk\n", 200)
	var first int64
	for _, size := range []int{len(dense), 1000, 7} {
		_, end, err := searchText(t.Context(), t, pattern, dense, size)
		if _, limited := errors.AsType[*search.LimitError](err); !limited || first != 0 && end != first {
			t.Errorf("pieces of %d: error %v at %d, and before at %d", size, err, end, first)
		}
		first = end
	}
}

func TestQuickScansAreNotRefused(t *testing.T) {
	const lines = 20_000
	text := "\xff\n" + strings.Repeat("error: the payment has failed, and so has the second try\n", lines) + "7"
	if count, _, err := searchText(t.Context(), t, `(?s)error(?=.*\d)`, text, len(text)); count != lines || err != nil {
		t.Errorf("%d matches, error %v", count, err)
	}
}

func TestBacktrackingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := searchText(ctx, t, `(?:a|\w|\n)+(?=x)\b`, strings.Repeat("a", 60)+"\n", 99); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
