package vector

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// checkFollow writes leads and values to the end of some room, and compares what is passed with what was written.
func checkFollow(t *testing.T, rng *rand.Rand, room []byte) {
	t.Helper()
	var (
		text    []byte
		leads   = make([]Lead, 1+rng.IntN(8))
		want    []Note
		wantEnd int
		passed  int // leads
		faulty  bool
	)
	for i := 1; i < len(leads); i++ {
		lead := "," + strings.Repeat("k", rng.IntN(MaxLead))
		kind, value, quote, good := randomValue(rng)
		noted := rng.IntN(2) == 0
		leads[i].ID = int32(i)
		leads[i].Set([]byte(lead), kind, noted)
		leads[i-1].Next = &leads[i]
		if rng.IntN(3) == 0 {
			leads[i-1].Next, leads[i-1].Other = new(Lead), &leads[i]
			leads[i-1].Next.Set([]byte(lead[1:]+"!"), StringValue, true)
		}
		start := len(text) + len(lead)
		text = append(text, lead+value+quote...)
		reach := len(text) + 1 - len(quote) // a literal needs the byte after it
		faulty = faulty || !good || reach > len(room)
		if faulty {
			continue
		}
		passed, wantEnd = i, len(text)
		if noted {
			want = append(want, Note{int32(i), int32(start), int32(start + len(value))})
		}
	}
	text = append(text, '}')
	room = room[max(len(room)-len(text), 0):]
	copy(room, text)

	marks, notes := make([]byte, MarksSize(len(room))), make([]Note, len(leads))
	MarkQuotes(marks, room)
	last, end, noted := leads[0].Follow(room, marks, 0, notes)
	if last != &leads[passed] || end != wantEnd || !slices.Equal(notes[:noted], want) {
		t.Fatalf("%q: passed %d leads to %d with %v, want %d to %d with %v", room, last.ID, end, notes[:noted], passed, wantEnd, want)
	}
	if len(want) > 0 {
		if last, _, noted := leads[0].Follow(room, marks, 0, notes[:1]); noted != 1 || last.ID != want[0].ID {
			t.Fatalf("%q: with room for one note, made %d and passed %d leads", room, noted, last.ID)
		}
	}
}

func randomValue(rng *rand.Rand) (kind LeadValue, value, quote string, good bool) {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	switch n := rng.IntN(20); {
	case n == 0:
		return StringValue, `a\n`, `"`, false
	case n == 1:
		return OtherValue, "1", "", false
	case n < 4:
		return LiteralValue, pick("", "01", "1.", ".5", "1.5.5", "1e5", "-1", "1 ", "1:", "1/", "tru", "fals", "falsy", "nulls", "\xb1"), "", false
	case n < 11:
		return LiteralValue, pick("0", "9", "0.5", "1772373605.123456", "123456789012345678901234567890", "true", "false", "null"), "", true
	}
	return StringValue, strings.Repeat(",", rng.IntN(3)*rng.IntN(70)), `"`, true
}

func TestFollow(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(4, 4))
		for range 5000 {
			checkFollow(t, rng, make([]byte, rng.IntN(400)))
		}
	})
}
