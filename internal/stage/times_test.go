package stage

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// An answer is the numbers of the selected lines, and of those that were doubted.
type answer struct {
	selected, doubted []int64
	err               error
}

func (a answer) equal(b answer) bool {
	return slices.Equal(a.selected, b.selected) && slices.Equal(a.doubted, b.doubted) && errors.Is(a.err, b.err)
}

// ask searches for "hit" with random sizes, as a file, as a stream, or in parts.
func ask(t *testing.T, rng *rand.Rand, query Query, lines []string) (a answer) {
	text := strings.Join(lines, "\n") + "\n"
	query.Zone = time.UTC
	s := newSearcher(t, "hit", Options{Numbers: true, Threads: 1 + rng.IntN(3), Query: &query})
	block := 1 + rng.IntN(1<<rng.IntN(12))
	s.sizes = sizes{block: block, held: block + rng.IntN(40), hits: 1 + rng.IntN(20)}
	sink := Sink{
		Line: func(line *delivery.Line) error {
			a.selected = append(a.selected, line.Number)
			return nil
		},
		Warn: func(line int64, _ error) error {
			a.doubted = append(a.doubted, line)
			return nil
		},
	}
	inParts := rng.IntN(3) == 0
	for from := int64(0); from < int64(len(text)) && a.err == nil; {
		in := Input{Reader: strings.NewReader(text), Changed: noon.AddDate(2, 0, 0), From: from}
		from = int64(len(text))
		if inParts {
			from = in.From + 1 + rng.Int64N(int64(len(text))/2+1)
			in.To = from
		} else if rng.IntN(2) == 0 {
			in.Reader = fitfulReader{in.Reader, rng}
			in.Overlap = alwaysOverlap{}
		}
		_, a.err = s.SearchInput(t.Context(), in, sink)
	}
	if inParts { // each part tells its first
		a.doubted = a.doubted[:min(1, len(a.doubted))]
	}
	return a
}

func TestFirstDoubtThatMattersIsToldOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range trials(t, 600) {
		var (
			lines          = []string{noon.Format(stampLayout)}
			want           answer
			now            = noon
			since          = noon.Add(time.Duration(rng.IntN(100)) * time.Second)
			unread, oddOne = int64(0), 5 + rng.IntN(100)
		)
		for range rng.IntN(300) {
			line := "\tat"
			switch {
			case rng.IntN(oddOne) == 0:
				line = "1 Maret 2026 14:00:05"
				if unread == 0 {
					unread = int64(len(lines) + 1)
				}
			case rng.IntN(3) > 0:
				now = now.Add(time.Second)
				line = now.Format(stampLayout)
				unread = 0
			}
			lines = append(lines, line+[]string{" hit", "", "", ""}[rng.IntN(4)])
			hit := strings.HasSuffix(lines[len(lines)-1], "hit")
			if hit && !now.Before(since) {
				want.selected = append(want.selected, int64(len(lines)))
			}
			if hit && unread > 0 && want.doubted == nil {
				want.doubted = []int64{unread}
			}
		}
		if got := ask(t, rng, Query{Since: since}, lines); !got.equal(want) {
			t.Fatalf("%q:\n got %v\nwant %v", lines, got, want)
		}
	}
}

func TestOrderOfDayAndMonthIsSettledWhereverTheEvidenceIs(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range trials(t, 400) {
		lines := slices.Repeat([]string{"01/03/2026 14:00:05 hit"}, 1+rng.IntN(300))
		evidence := []string{"13/03/2026 14:00:05", "01/13/2026 14:00:05", "\tnone"}[rng.IntN(3)]
		lines = slices.Insert(lines, rng.IntN(len(lines)+1), evidence)
		var want answer
		for i, line := range lines {
			if line != evidence && evidence[0] == '1' {
				want.selected = append(want.selected, int64(i+1))
			}
		}
		if evidence == "\tnone" {
			want.err = stamp.ErrAmbiguous
		}
		if got := ask(t, rng, Query{Since: noon, Sorted: rng.IntN(3) == 0}, lines); !got.equal(want) {
			t.Fatalf("%d lines with %q:\n got %v\nwant %v", len(lines), evidence, got, want)
		}
	}
}

func TestStreamIsReadAheadFartherThanMemoryGoes(t *testing.T) {
	const line, count = "01/03/2026 14:00:05 hit\n", 2 * (1 << 20) / 24
	text := io.MultiReader(strings.NewReader(strings.Repeat(line, count) + "13/03/2026 14:00:05\n" + line))
	s := newSearcher(t, "hit", Options{Query: &Query{Since: noon, Zone: time.UTC}})
	if result, err := s.SearchInput(t.Context(), Input{Reader: text, Changed: noon.AddDate(1, 0, 0)}, Sink{}); err != nil || result.Selected != count+1 {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestRecordsInAWrapperAreWholeAtAnyEdge(t *testing.T) {
	records := [][]string{
		{"F started"},
		{"P a long", "P and longer", "F line"},
		{"F java.lang.NullPointerException", "F \tat Cart.add", "F Caused by: gone"},
		{"F failed", "F   File", "F KeyError: 7"},
	}
	rng := rand.New(rand.NewPCG(8, 8))
	for range trials(t, 600) {
		var (
			lines []string
			want  answer
		)
		for range 1 + rng.IntN(100) {
			record := records[rng.IntN(len(records))]
			hit := rng.IntN(3 * len(record))
			for i, text := range record {
				if i == hit {
					text += ": hit"
				}
				lines = append(lines, fmt.Sprint(noon.Format(stampLayout), " stderr ", text))
				if hit < len(record) {
					want.selected = append(want.selected, int64(len(lines)))
				}
			}
		}
		if got := ask(t, rng, Query{Records: true}, lines); !got.equal(want) {
			t.Fatalf("%q:\n got %v\nwant %v", lines, got, want)
		}
	}
}
