package grams

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/required"
)

func bit(data []byte, i int) byte { return data[i/8] >> (i % 8) & 1 }

func TestAGroupHasEachBitInItsRow(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, g := range []Group{{8, 1}, {24, 3}, {16, 64}, {8, 65}, {48, 200}} {
		filters := make([]byte, g.Bytes())
		_, _ = random.Read(filters)
		rows := g.Pack(nil, filters)
		for i := range 8 * g.Bytes() {
			if column, row := i/(8*g.Size), i%(8*g.Size); bit(rows, row*g.Width+column) != bit(filters, i) {
				t.Fatalf("%+v: bit %d of filter %d is lost", g, row, column)
			}
		}
		if !bytes.Equal(g.Unpack(nil, rows), filters) {
			t.Errorf("%+v: unpacking gives other filters", g)
		}
	}
}

// selected returns which of some texts have filters that meet a query. They must be alike enough to have one size.
func selected(t *testing.T, q Query, texts []string) Columns {
	t.Helper()
	var filters []byte
	set, g := new(Set), Group{Width: len(texts)}
	for _, text := range texts {
		set.Add([]byte(text))
		filters = set.TakeFilter(filters, int64(len(text)))
	}
	g.Size = len(filters) / len(texts)
	rows := g.Pack(nil, filters)
	columns, err := q.Select(g, func(offset, size int) ([]byte, error) { return rows[offset : offset+size], nil })
	if err != nil {
		t.Fatal(err)
	}
	return columns
}

func TestAQueryKeepsEachTextThatMeetsItAndFewOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	word := func() string { return fmt.Sprintf("Word-%016x", uint64(rng.IntN(400))*0x9e3779b97f4a7c15) }
	texts := make([]string, 70)
	for i := range texts {
		for range 100 {
			texts[i] += word() + " "
		}
		texts[i] = texts[i][:len(texts[i])-i%8] // so that the last word ends at any place in a load
	}
	var query func(depth int) required.Query
	query = func(depth int) required.Query {
		switch n := rng.IntN(4); {
		case depth == 0 || n == 0:
			return required.InAnyCase(strings.ToUpper(word()))
		case n == 1:
			return required.Any(query(depth-1), query(depth-1))
		}
		return required.All(query(depth-1), query(depth-1), required.String("or"))
	}
	var others, kept int
	for range 15 {
		q := query(3)
		columns := selected(t, Compile(q), texts)
		for i, text := range texts {
			holds := func(s string, _ bool) bool { return strings.Contains(strings.ToLower(text), strings.ToLower(s)) }
			all := func(parts []bool) bool { return !strings.Contains(fmt.Sprint(parts), "false") }
			anyOne := func(parts []bool) bool { return strings.Contains(fmt.Sprint(parts), "true") }
			switch meets := required.Reduce(q, holds, all, anyOne); {
			case meets && !columns.Has(i):
				t.Fatalf("%v rules out %q", q, text)
			case !meets && columns.Has(i):
				kept++
				fallthrough
			case !meets:
				others++
			}
		}
	}
	if 10*kept > others {
		t.Errorf("%d of %d other texts are kept", kept, others)
	}
}

func TestTheStringsOfAUnitMayLieInDifferentTexts(t *testing.T) {
	pad := fmt.Sprint(rand.New(rand.NewPCG(2, 2)).Perm(150))
	texts := []string{"first string" + pad, "other string" + pad, `an \u00e9 ....` + pad, "nothing much" + pad}
	both := required.All(required.String("first string"), required.String("other string"))
	for _, q := range CompileApart(required.Any(both, required.String(`\u`))) {
		if columns := selected(t, q, texts); !columns.Has(0) && !columns.Has(1) || !columns.Has(2) || columns.Has(3) {
			t.Errorf("the texts that are kept are %04b", columns)
		}
	}
	if n := len(CompileApart(both)); n != 2 {
		t.Errorf("two strings give %d queries", n)
	}
}

func TestAFilterIsASmallShareOfItsText(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for size, percent := range map[int]int{1000: 10, 100_000: 10, 300_000: 5, 1 << 20: 5} {
		text, set := make([]byte, size), new(Set)
		_, _ = random.Read(text)
		set.Add(text)
		if n := len(set.TakeFilter(nil, int64(size))); 100*n >= percent*size || 200*n < percent*size {
			t.Errorf("the filter of %d random bytes has %d", size, n)
		}
	}
}
