package filters

import (
	"errors"
	"slices"
	"testing"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search"
)

// A fixed is a filter that has the same outcome for each line, and notes that it was asked.
type fixed struct {
	traits  Traits
	outcome Outcome
	asked   *[]Cost
}

func (f fixed) Traits() Traits         { return f.traits }
func (fixed) Required() required.Query { return required.Query{} }
func (f fixed) NewTester() Tester      { return f }

func (f fixed) Test([]byte, *logs.Entry) Outcome {
	if f.asked != nil {
		*f.asked = append(*f.asked, f.traits.Cost)
	}
	return f.outcome
}

func compile(t *testing.T, pattern string) *search.Pattern {
	t.Helper()
	compiled, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Extended})
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func chainOf(t *testing.T, further ...Filter) *Chain {
	t.Helper()
	list, err := NewList(compile(t, "a"), false, further, new(logs.Plan))
	if err != nil {
		t.Fatal(err)
	}
	return list.NewChain(nil, '\n')
}

func TestVerdictIsDoubtfulOnlyIfTheFailureDecides(t *testing.T) {
	yes, no, unknown := Outcome{Holds: true}, Outcome{}, Outcome{GaveUp: errors.New("too hard")}
	for _, c := range []struct {
		and, not Outcome
		ended    bool
		want     Verdict
	}{
		{yes, no, true, Accepted}, {yes, no, false, Pending}, {yes, yes, false, Rejected},
		{unknown, no, true, Doubtful}, {unknown, yes, true, Rejected}, {no, unknown, true, Rejected}, {yes, unknown, true, Doubtful},
	} {
		unit := chainOf(t, fixed{outcome: c.and}, fixed{traits: Traits{Scope: NoLine}, outcome: c.not}).NewUnit()
		if err := unit.Add([]byte("a\n"), 7); err != nil || unit.Verdict(c.ended) != c.want || (unit.Failure().Line == 7) != (c.want == Doubtful) {
			t.Errorf("%+v: %v, %v, %v", c, unit.Verdict(c.ended), unit.Failure(), err)
		}
	}
}

func TestCheapFiltersComeFirstAndSpareTheOthers(t *testing.T) {
	var asked []Cost
	at := func(cost Cost, holds bool) Filter { return fixed{Traits{Cost: cost}, Outcome{Holds: holds}, &asked} }
	verdict := chainOf(t, at(ParsesLine, true), at(ScansLine, false), at(ReadsHead, true)).Passes(&Text{Data: []byte("a\n"), End: 2}, new(logs.Warned))
	if verdict != Rejected || !slices.Equal(asked, []Cost{ReadsHead, ScansLine}) {
		t.Errorf("%v, after %v", verdict, asked)
	}
}

func TestAllFiltersGiveOneQuery(t *testing.T) {
	plan := new(logs.Plan)
	where, err := Where([]string{"level=error", "status>=500", "user=ann"}, search.Options{}, plan)
	if err != nil {
		t.Fatal(err)
	}
	further := []Filter{where, Not(compile(t, "health")), And(compile(t, "cart|pay")), Window{}}
	for invert, main := range map[bool]string{false: `"timeout" and `, true: ""} {
		list, err := NewList(compile(t, "timeout"), invert, further, plan)
		want := main + `("cart" or "pay") and ((("error" or "101,114,114") and ("ann" or "97,110,110")) or "\\u")`
		if err != nil || list.Required().String() != want {
			t.Errorf("%v, %v, want %s", list.Required(), err, want)
		}
	}
}
