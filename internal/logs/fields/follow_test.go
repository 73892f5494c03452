package fields

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// These stand for listings, in place of a path.
const listAsWritten, listAllInside = "as written", "all inside"

// pathLists have paths that overlap in each way.
var pathLists = [][]string{
	{},
	{listAsWritten},
	{listAllInside},
	{"a"},
	{"a.b"},
	{"a.b.c", "b"},
	{"a", "a.b.c", "a.b.c.a"},
	{"a.0", "a.b", "a_rather_long_name_of_a_field", "c.1.a", ".a"},
}

// A comparison reads each text by steps and member by member.
type comparison struct {
	fast, plain Set
	bySteps     int // texts that did not have to be read member by member
}

func newComparison(list []string) *comparison {
	paths := new(Paths)
	for _, path := range list {
		switch path {
		case listAsWritten:
			paths.Listing = AsWritten
		case listAllInside:
			paths.Listing = AllInside
		default:
			paths.Add(path)
		}
	}
	return &comparison{fast: NewSet(paths), plain: NewSet(paths)}
}

func (c *comparison) check(t *testing.T, text []byte) {
	t.Helper()
	describe := func(s *Set, put func([]byte) ([]byte, bool)) string {
		s.Clear()
		rest, ok := put(text)
		told := fmt.Appendln(nil, len(rest), ok, s.pastLimit, s.decodedSize, s.values, s.elements)
		for _, f := range s.listed {
			told = append(append(append(told, f.Path...), '0'+byte(f.Value.Kind), '0'+byte(f.Value.escaping)), f.Value.raw...)
		}
		return string(told)
	}
	if got, want := describe(&c.fast, c.fast.PutJSON), describe(&c.plain, c.plain.putByMembers); got != want {
		t.Fatalf("%q in %s:\ngot  %s\nwant %s", c.fast.paths.paths, text, got, want)
	}
	if c.fast.putBySteps(text) != broken {
		c.bySteps++
	}
}

func pick(rng *rand.Rand, choices ...string) string { return choices[rng.IntN(len(choices))] }

func randomObject(rng *rand.Rand, depth int) string {
	members := make([]string, rng.IntN(4))
	for i := range members {
		name := pick(rng, "a", "a", "b", "b", "c", "x", "y", "a.b", "b.c", `\u0061`, "", "a_rather_long_name_of_a_field", "a_rather_LONG_name_of_a_field", "__CURSOR")
		members[i] = `"` + name + pick(rng, `":`, `":`, `":`, `":`, `": `) + randomValue(rng, depth)
	}
	return "{" + strings.Join(members, pick(rng, ",", ",", ",", ", ")) + "}"
}

func randomValue(rng *rand.Rand, depth int) string {
	switch kind := rng.IntN(10); {
	case kind < 3 && depth < 4:
		return randomObject(rng, depth+1)
	case kind == 3 && depth < 4:
		return "[" + randomValue(rng, depth+1) + pick(rng, "", ",1", `,{"a":2}`) + "]"
	case kind == 4 && depth < 4:
		return fmt.Sprintf("%q", randomObject(rng, depth+1))
	case kind < 7:
		return pick(rng, "0", "7", "104", "123456789012", "-1.5e3", "0.25", "true", "null", "NaN")
	}
	return `"` + strings.Repeat("x", rng.IntN(3)*rng.IntN(70)) + pick(rng, "", "", "", `\"`, `\\`, `\u00e9\n`, `\x22`, "[", "é") + `"`
}

// damage changes, adds or removes a byte, or cuts the text.
func damage(rng *rand.Rand, text string) string {
	i := 1 + rng.IntN(len(text)-1)
	if rng.IntN(5) == 0 {
		return text[:i]
	}
	return text[:i] + pick(rng, "", `"`, `\`, ",", ":", "{", "}", "[", "]", " ", "0", ".", "e", "\x00") + text[i+rng.IntN(2):]
}

func TestStepsFindWhatMembersDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, list := range pathLists {
		var lines, bySteps int
		for range 20 {
			c := newComparison(list)
			for range 25 {
				text := randomObject(rng, 0)
				c.check(t, []byte(text))
				for range 3 { // the steps that have just been learnt meet a fault
					c.check(t, []byte(damage(rng, text)))
				}
				lines++
			}
			bySteps += c.bySteps
		}
		if bySteps < lines/2 {
			t.Errorf("%q: only %d texts of %d were read by steps", list, bySteps, lines)
		}
	}
}

func TestStepsAtTheirLimits(t *testing.T) {
	c := newComparison([]string{"a"})
	for _, depth := range []int{maxScopeDepth - 1, maxScopeDepth, maxScopeDepth + 1, MaxDepth, MaxDepth + 1} {
		c.check(t, []byte(strings.Repeat(`{"x":`, depth)+"1"+strings.Repeat("}", depth-1)+`,"a":1}`))
	}
	for size := maxStepLine - 20; size < maxStepLine; size++ {
		c.check(t, []byte(`{"x":"`+strings.Repeat("x", size)+`","a":1}`))
	}
	for id := range 1000 {
		c.check(t, fmt.Appendf(nil, `{"%d":1,"a":2}`, id))
		if c.fast.steps.bytes > maxStepBytes+maxLead {
			t.Fatalf("the steps take %d bytes", c.fast.steps.bytes)
		}
	}
}

// Whether a line is past a limit must not depend on the steps that a thread happens to know.
func TestListingHasTheSameLimitsBySteps(t *testing.T) {
	c := newComparison([]string{listAsWritten})
	for _, members := range []int{10, 1000, 1500} {
		c.check(t, []byte(`{"`+strings.Repeat("x", 400)+`":{`+strings.Repeat(`"a":1,`, members)+`"b":2}}`))
	}
	if !c.plain.PastLimit() {
		t.Error("the last line is within the limits")
	}
}

func FuzzSteps(f *testing.F) {
	f.Add(`"a":{"b":{"c":1}},"b":"x\"y"}` + "\n" + `"a":{"b":{"c":01}},"b":"x"}`)
	f.Add(`"a":"{\"b\":[1,2]}","a.b":{"c":null},"c":[0,{"a":1}]}`)
	f.Fuzz(func(t *testing.T, lines string) {
		for _, list := range pathLists {
			c := newComparison(list)
			for line := range strings.SplitSeq(lines, "\n") {
				c.check(t, []byte("{"+line))
			}
		}
	})
}
