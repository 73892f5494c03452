package stage

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

func openMappable(t *testing.T, text []byte) *os.File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	if _, ok := fsys.MapperOf(f); !ok {
		t.Skipf("the temporary files of this %s system are not mapped", runtime.GOOS)
	}
	return f
}

// The same text in memory cannot be mapped, and is checked against package regexp by the other tests.
func TestSkimmingFindsWhatReadingFinds(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	passedOver := 0
	for range trials(t, 200) {
		var text []byte
		rarity := 1 << rng.IntN(10)
		for range rng.IntN(3000) {
			word := "hi t"
			if rng.IntN(rarity) == 0 {
				word = []string{"hit", "a hit", "hit", "\x00", strings.Repeat("long", 300), "\xff"}[rng.IntN(6)]
			}
			text = append(append(text, word...), "\n\n\n "[rng.IntN(4)])
		}
		opts := Options{Numbers: true, MaxCount: rng.Int64N(3) * 4, Binary: Binary(rng.IntN(4)), Threads: 1 + rng.IntN(3)}
		s := newSearcher(t, "hit$", opts)
		block := 1 + rng.IntN(100)
		s.sizes = sizes{block: block, held: block + rng.IntN(40), hits: 1 + rng.IntN(20), window: 1 + rng.IntN(1000)}
		file, origin := openMappable(t, text), min(rng.IntN(3), len(text))
		if _, err := file.Seek(int64(origin), io.SeekStart); err != nil {
			t.Fatal(err)
		}

		search := func(input io.Reader) (lines []string, result Result) {
			all := new(collector)
			result, err := s.Search(t.Context(), input, Sink{Line: all.Line, Progress: func(bytes int) {
				if bytes > block {
					passedOver++
				}
			}})
			if err != nil {
				t.Fatal(err)
			}
			if result.End > 0 || result.Binary { // how far it has read then depends on the blocks
				result = selection(result)
			}
			return all.lines, result
		}
		want, wantResult := search(bytes.NewReader(text[origin:]))
		if got, result := search(file); result != wantResult || !slices.Equal(got, want) {
			t.Fatalf("%+v, %+v in %q\n got %q, %+v\nwant %q, %+v", opts, s.sizes, text, got, result, want, wantResult)
		}
	}
	if passedOver == 0 {
		t.Error("no file was skimmed")
	}
}

func TestAFileThatIsCutWhileItIsSkimmedIsAnError(t *testing.T) {
	const window = 8 << 10
	filler := strings.Repeat("nothing\n", window)
	for _, size := range []int64{0, 10 * window, 10*window + 100, 15*window - 1} {
		for threads := 1; threads <= 2; threads++ {
			file := openMappable(t, []byte(filler+"hit\n"+filler+filler))
			s := newSearcher(t, "hit", Options{Threads: threads})
			s.sizes.block = 1 << 10
			s.sizes.window = window
			result, err := s.Search(t.Context(), file, Sink{Line: func(*delivery.Line) error { return file.Truncate(size) }})
			if result.Selected != 1 || !errors.Is(err, ErrTruncated) {
				t.Errorf("cut to %d bytes on %d threads: %+v, %v", size, threads, result, err)
			}
		}
	}
}
