package decimal

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// randomText spells a number of any length around the limits of 64 and 128 bits.
func randomText(rng *rand.Rand) string {
	digits := make([]byte, 1+rng.IntN([]int{3, 22, 45}[rng.IntN(3)]))
	alphabet := []string{"0123456789", "09", "0"}[rng.IntN(11)/5]
	for i := range digits {
		digits[i] = alphabet[rng.IntN(len(alphabet))]
	}
	text := string(digits)
	if point := rng.IntN(2 * len(digits)); point < len(digits) {
		text = text[:point] + "." + text[point:]
	}
	if rng.IntN(5) == 0 {
		text += fmt.Sprintf("e%d", rng.IntN(100)-50)
	}
	return []string{"", "-", "+"}[rng.IntN(3)] + text
}

func rational(t *testing.T, text string) *big.Rat {
	t.Helper()
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is no number", text)
	}
	return r
}

func spell(r *big.Rat) string {
	decimals, _ := r.FloatPrec()
	return r.FloatString(decimals)
}

func TestAgainstRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		aText, bText, factor := randomText(rng), randomText(rng), 1+rng.Uint64()>>(1+rng.IntN(63))
		a, aOK := Parse([]byte(aText))
		b, bOK := Parse([]byte(bText))
		x, y := rational(t, aText), rational(t, bText)
		nearest, _ := x.Float64()
		decoded, rest := Decode(append(a.Encode(nil), '!'))
		for _, c := range []struct {
			name      string
			got, want any
		}{
			{"Parse", aOK && bOK, true},
			{"String", a.String(), spell(x)},
			{"Decode", decoded.String() + string(rest), spell(x) + "!"},
			{"Add", a.Add(b).String(), spell(new(big.Rat).Add(x, y))},
			{"Add to its opposite", a.Add(a.Neg()).Sign(), 0},
			{"Times", a.Times(factor).String(), spell(new(big.Rat).Mul(x, new(big.Rat).SetUint64(factor)))},
			{"Div", a.Times(factor).Div(factor).String(), spell(x)},
			{"Float", a.Float(), nearest},
			{"Compare", a.Compare(b), x.Cmp(y)},
			{"AppendKey", bytes.Compare(a.AppendKey(nil), b.AppendKey(nil)), x.Cmp(y)},
		} {
			if c.got != c.want {
				t.Fatalf("%s of %s, %s and %d: got %v, want %v", c.name, aText, bText, factor, c.got, c.want)
			}
		}
		if a.Sign() != 0 {
			digits, power := a.Leading()
			least, limit := rational(t, fmt.Sprintf("%de%d", digits, power-3)), rational(t, fmt.Sprintf("%de%d", digits+1, power-3))
			if x.Abs(x); digits < 1000 || digits > 9999 || x.Cmp(least) < 0 || x.Cmp(limit) >= 0 {
				t.Fatalf("%s does not start with %d at the power %d", aText, digits, power)
			}
		}
	}
}

func TestAQuotientIsWhatFloatsGive(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		a, b := rng.Int64N(2e6)-1e6, 1+rng.Uint64N(500)
		if got, want := Of(a).Div(b).String(), strconv.FormatFloat(float64(a)/float64(b), 'f', -1, 64); got != want {
			t.Fatalf("%d / %d: got %s, want %s", a, b, got, want)
		}
	}
	if got, want := Of(5317120800000000002).Div(3).String(), "1772373600000000001"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, text := range []string{"", "-", ".", "1.2.3", "1e", "e5", "1e+", "0x1f", "1 ", "1_000", "NaN", "Infinity", "12e4567", "--1", strings.Repeat("1", 401)} {
		if n, ok := Parse([]byte(text)); ok {
			t.Errorf("%q is read as %v", text, n)
		}
	}
}

func TestSmallNumbersTakeNoAllocation(t *testing.T) {
	text, sum, buf := []byte("0.30000000000000004"), Of(1e15), make([]byte, 0, 100)
	allocations := testing.AllocsPerRun(10, func() {
		n, _ := Parse(text)
		sum = sum.Add(n)
		_ = sum.Div(7).Append(sum.AppendKey(buf))
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
