package search

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestEnginePickerFollowsTheFastestAndSeldomTriesTheRest(t *testing.T) {
	engines := []engine{new(kmpEngine), new(kmpEngine), new(kmpEngine)}
	r := newEnginePicker(engines)
	for _, fastest := range []int{2, 0, 1} {
		const pieces, size = 100_000, 16 << 10
		turns := 0
		timeOf := func(e engine) time.Duration {
			if e == engines[fastest] {
				return 100 * time.Microsecond
			}
			return 900 * time.Microsecond
		}
		samples := 0
		for range pieces {
			if wanted := r.wanted(); wanted > 0 {
				r.compare(min(wanted, size), timeOf)
				samples++
			}
			if r.engine() == engines[fastest] {
				turns++
			}
			r.remaining -= size
		}
		if samples > 50 {
			t.Errorf("%d samples were taken", samples)
		}
		if lost := (pieces - turns) * size; lost > maxInterval+firstInterval*8 {
			t.Errorf("engine %d was the fastest, and others read %d bytes", fastest, lost)
		}
	}
}

// matchingLines scans text in pieces of random sizes.
func matchingLines(t *testing.T, m *Matcher, rng *rand.Rand, text string, most int) (found []int) {
	t.Helper()
	ends := make([]int, 1+rng.IntN(50))
	for pos := 0; pos < len(text); {
		lines, read, err := m.Scan([]byte(text[pos:min(pos+1+rng.IntN(most), len(text))]), ends)
		if err != nil {
			t.Fatal(err)
		}
		for _, end := range ends[:lines] {
			found = append(found, pos+end)
		}
		pos += read
	}
	return found
}

func TestEveryCandidateAgreesWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	join := func(n int, parts ...string) (joined string) {
		for range n {
			joined += parts[rng.IntN(len(parts))]
		}
		return joined
	}
	var lines []string
	for range 300 {
		lines = append(lines, join(rng.IntN(40), "Q", "Z", "QZ", "JX", "a", "aaa", " ", "xxxxxxx", "€", "€€€", "7")+"\n")
	}
	rounds := 400
	if testing.Short() {
		rounds = 40
	}
	for round := range rounds {
		pattern := join(1+rng.IntN(6), "Q", "Z", "QZ", "JX", "a", " ", ".", ".*", "x+", "a?",
			"€{2}", "[^Q]{3}", "(Q|aaZ|€)", "(QZ){2,9}", "(^|7)", "$", `\b`, "(a|^x*)")
		if round%10 == 0 {
			pattern = "QZJX|aZ7|" + join(3, "€", "Q", "a")
		}
		oracle := regexp.MustCompile(pattern)
		compiled, err := Compile([]string{pattern}, Options{Syntax: Extended})
		if err != nil {
			t.Fatal(err)
		}
		var (
			text strings.Builder
			want []int
		)
		for _, line := range lines {
			text.WriteString(line)
			if oracle.MatchString(line[:len(line)-1]) {
				want = append(want, text.Len()-1)
			}
		}
		m := compiled.NewMatcher()
		m.addOutwardEngines()
		for other := range m.picker.engines {
			m.picker.chosen = other
			m.picker.remaining = firstInterval
			m.Reset(File)
			if got := matchingLines(t, m, rng, text.String(), 500); !slices.Equal(got, want) {
				t.Fatalf("%q by %+v: lines end at %v, want %v", pattern, m.engine.describe(), got, want)
			}
		}
		// And when they take turns, within lines and pieces.
		for range 8 {
			m.picker.remaining = rng.IntN(text.Len())
			if got := matchingLines(t, m, rng, text.String(), 10_000); !slices.Equal(got, want) {
				t.Fatalf("%q with engines taking turns: lines end at %v, want %v", pattern, got, want)
			}
		}
	}
}

func TestGivingUpDoesNotDependOnThePieces(t *testing.T) {
	pattern, err := Compile([]string{"(a+)+(?=RAREWORD)"}, Options{Syntax: Perl})
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	text := strings.Repeat("a", 40) + "\naRAREWORD\n"
	if got := matchingLines(t, pattern.NewMatcher(), rng, text, 9); !slices.Equal(got, []int{50}) {
		t.Errorf("lines end at %v", got)
	}
}
