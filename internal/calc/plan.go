package calc

import (
	"fmt"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// A Plan is how some terms are worked out. Terms share what they can: p50(ms) and p99(ms) have one
// statistic, and sum(ms) has the same operand. All threads share a plan, and none changes it.
type Plan struct {
	Terms  []Term
	Fields []string // the paths whose values a [Reader] is given
	Times  bool     // whether it needs the times of entries

	// Distinct has the indexes in Fields of those whose different values are counted. The caller keeps
	// such values, as they may not fit in memory, and gives each to [States.CountDistinct] once.
	Distinct []int

	operands   []operandSpec
	statistics []statisticSpec
	ofTerm     []int // the index of each term's statistic
	ofDistinct []int // likewise
}

type operandSpec struct {
	term  *Term // the first that has it
	field int   // or none
}

type statisticSpec struct {
	term    *Term
	operand int // or none
}

const none = -1

// NewPlan takes the paths that the caller wants for itself. Fields starts with those.
func NewPlan(terms []Term, paths []string) *Plan {
	p := &Plan{Terms: terms, Fields: slices.Clone(paths)}
	for i := range terms {
		t := &terms[i]
		p.Times = p.Times || t.readsTime()
		p.ofTerm = append(p.ofTerm, p.statisticOf(t))
	}
	return p
}

// Check returns an error if a plan is past a limit, or has an empty path.
func (p *Plan) Check() error {
	if len(p.Terms) > maxTerms {
		return fmt.Errorf("a search takes at most %d terms", maxTerms)
	}
	return fields.CheckPaths(p.Fields)
}

// Needs reports whether the caller or a term expects the field with an index to be there. One may also ask whether it is.
func (p *Plan) Needs(field int) bool {
	asksWhetherThere := func(t Term) bool {
		return t.Path == p.Fields[field] && t.function.takes == aCondition && t.condition.Operator == condition.Exists
	}
	return !slices.ContainsFunc(p.Terms, asksWhetherThere)
}

func (p *Plan) statisticOf(t *Term) int {
	same := func(s statisticSpec) bool {
		return s.term.function.name == t.function.name && s.term.argument == t.argument
	}
	if i := slices.IndexFunc(p.statistics, same); i >= 0 {
		return i
	}
	spec := statisticSpec{term: t, operand: none}
	switch t.function.takes {
	case nothing:
	case aText:
		p.Distinct = append(p.Distinct, p.fieldOf(t))
		p.ofDistinct = append(p.ofDistinct, len(p.statistics))
	default:
		spec.operand = p.operandOf(t)
	}
	p.statistics = append(p.statistics, spec)
	return len(p.statistics) - 1
}

func (p *Plan) operandOf(t *Term) int {
	same := func(o operandSpec) bool {
		return o.term.function.takes == t.function.takes && o.term.argument == t.argument
	}
	if i := slices.IndexFunc(p.operands, same); i >= 0 {
		return i
	}
	p.operands = append(p.operands, operandSpec{term: t, field: p.fieldOf(t)})
	return len(p.operands) - 1
}

func (p *Plan) fieldOf(t *Term) int {
	if t.readsOnlyTime() {
		return none
	}
	if !slices.Contains(p.Fields, t.Path) {
		p.Fields = append(p.Fields, t.Path)
	}
	return slices.Index(p.Fields, t.Path)
}
