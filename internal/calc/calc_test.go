package calc

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/search"
)

func planOf(t *testing.T, list string) *Plan {
	t.Helper()
	terms, err := Parse(list)
	if err == nil {
		terms, err = Compile(terms, search.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return NewPlan(terms, nil)
}

// results spreads the values of a plan's only field over some groups at random, and merges those.
func results(p *Plan, values []string, parts int, rng *rand.Rand) (texts []string) {
	reader, states, merged := p.NewReader(time.UTC), p.NewStates(), p.NewStates()
	for range parts {
		states.Grow()
	}
	for _, i := range rng.Perm(len(values)) {
		reader.Read(&Entry{Values: []fields.Value{fields.Plain(fields.Bare, []byte(values[i]))}})
		states.Add(rng.IntN(parts), reader)
	}
	merged.Grow()
	for part := range parts {
		merged.Merge(0, states.Encode(nil, part))
	}
	for i := range p.Terms {
		texts = append(texts, merged.Result(0, i, int64(len(values))).Amount.String())
	}
	return texts
}

func randomValues(rng *rand.Rand) (values []string) {
	kinds := []func() float64{
		func() float64 { return float64(rng.IntN(5) - 2) },
		func() float64 { return float64(rng.IntN(2000)) },
		func() float64 { return math.Exp(rng.NormFloat64()) },
		func() float64 { return rng.NormFloat64() * math.Pow10(rng.IntN(600)-300) },
		func() float64 { return math.SmallestNonzeroFloat64 * float64(rng.IntN(1000)) },
	}
	some := []func() float64{kinds[rng.IntN(len(kinds))], kinds[rng.IntN(len(kinds))]}
	for range 1 + rng.IntN(1<<rng.IntN(9)) {
		values = append(values, strconv.FormatFloat(some[rng.IntN(2)](), 'g', -1, 64))
	}
	return values
}

func rational(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func TestStatisticsAgainstRationals(t *testing.T) {
	thousandths := []int{0, 10, 250, 500, 900, 999, 1000}
	list := "sum(v),min(v),max(v),count(v>0)"
	for _, p := range thousandths {
		list += fmt.Sprintf(",p%d.%d(v)", p/10, p%10)
	}
	plan, rng := planOf(t, list), rand.New(rand.NewPCG(7, 8))
	for range 150 {
		values := randomValues(rng)
		got := results(plan, values, 1, rng)
		if again := results(plan, values, 2+rng.IntN(20), rng); !slices.Equal(got, again) {
			t.Fatalf("%v in another order gives %v, and not %v", values, again, got)
		}
		var sorted []*big.Rat
		sum, positive := new(big.Rat), int64(0)
		for _, text := range values {
			v := rational(text)
			sorted = append(sorted, v)
			sum.Add(sum, v)
			positive += int64(max(v.Sign(), 0))
		}
		slices.SortFunc(sorted, (*big.Rat).Cmp)
		for i, want := range []*big.Rat{sum, sorted[0], sorted[len(sorted)-1], big.NewRat(positive, 1)} {
			if rational(got[i]).Cmp(want) != 0 {
				t.Fatalf("%s of %v is %s", plan.Terms[i].Text, values, got[i])
			}
		}
		for i, p := range thousandths {
			want := sorted[max((p*len(sorted)+999)/1000, 1)-1]
			if !isWithinOnePercent(rational(got[4+i]), want) {
				t.Fatalf("%s of %v is %s", plan.Terms[4+i].Text, values, got[4+i])
			}
		}
	}
}

func isWithinOnePercent(got, want *big.Rat) bool {
	off := new(big.Rat).Sub(got, want)
	return off.Abs(off.Mul(off, big.NewRat(100, 1))).Cmp(new(big.Rat).Abs(want)) <= 0
}

// Four digits decide a bucket, so these and the numbers just below them are all the worst cases.
func TestEachBucketIsNearItsValuesAndInOrder(t *testing.T) {
	last := bucket(0)
	for digits := int64(1000); digits <= 10_000; digits++ {
		for _, n := range []decimal.Number{decimal.Of(digits*1e6 - 1).Shift(-6), decimal.Of(digits)} {
			b := bucketOf(n)
			if b < last || bucketOf(n.Neg()) != -b || !isWithinOnePercent(rational(b.value().String()), rational(n.String())) {
				t.Fatalf("%v is in the bucket %d of %v, after %d", n, b, b.value(), last)
			}
			last = b
		}
	}
}

func TestAnEntryTakesNoAllocation(t *testing.T) {
	plan := planOf(t, "count,share(v>1s),count(v~^1),sum(v),avg(v),min(v),max(@time),p99(v)")
	reader, states := plan.NewReader(time.UTC), plan.NewStates()
	states.Grow()
	e := Entry{Values: []fields.Value{fields.Plain(fields.Bare, []byte("1m30.25s"))}, Time: time.Unix(1772373600, 5), Timed: true}
	add := func() {
		reader.Read(&e)
		states.Add(0, reader)
	}
	add()
	if n := testing.AllocsPerRun(20, add); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestParse(t *testing.T) {
	for list, want := range map[string][]string{
		" count , COUNT(*),p99.9( a.b )":      {"", "", "a.b"},
		`count(p~^(a,b)\)$),sum(n)`:           {"p", "n"},
		`count(msg="a), b"),share(!user)`:     {"msg", "user"},
		`count(p~[(]),count(q~[^)]+,),sum(n)`: {"p", "q", "n"},
		`count(size=5"),distinct(cs(Cookie))`: {"size", "cs(Cookie)"},
	} {
		terms, err := Parse(list)
		var got []string
		for _, term := range terms {
			got = append(got, term.Path)
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", list, got, err, want)
		}
	}
	for list, want := range map[string]string{
		"": "empty", "count,": "empty", "median(a)": "there is no median(a)", "p(a)": "p0 to p100", "ms": "there is no ms",
		"sum": "needs a field", "sum()": "needs a field", "sum(a": "bracket", "sum(a,b)": "one field", "sum(a) max(b)": "commas",
		"p101(a)": "p0 to p100", "p9.9.9(a)": "p0 to p100", "share(a)": "such as status>=500", "avg(@time)": "only a min and a max",
		"count(a=1) sum(b)": "commas",
	} {
		if _, err := Parse(list); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", list, err, want)
		}
	}
}
