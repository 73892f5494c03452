package conflict

import (
	"errors"
	"testing"
)

func TestAnOptionConflictsOnlyWithOthers(t *testing.T) {
	top := Claim{Option: "top", Needs: OnlyReport | NoContext, Denies: OnlyReport}
	if err := Check([]Claim{top, {Option: "shard", Denies: WholeInputs}}); err != nil {
		t.Errorf("nothing that is needed is denied by another: %v", err)
	}
	err := Check([]Claim{{Option: "context", Denies: NoContext | InputsEnd}, top})
	if got, ok := errors.AsType[*Error](err); !ok || *got != (Error{Option: "top", Other: "context", Property: NoContext}) {
		t.Errorf("got %v", err)
	}
}

func TestEachPropertyHasAReason(t *testing.T) {
	for p := Property(1); p < endOfProperties; p <<= 1 {
		if p.Reason() == "" {
			t.Errorf("property %b has none", p)
		}
	}
}
