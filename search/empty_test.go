package search

import "testing"

func TestOnlyTheEmptyStringIsEmpty(t *testing.T) {
	for _, c := range []struct {
		patterns []string
		extent   Extent
		want     bool
	}{
		{[]string{""}, Anywhere, true},
		{[]string{""}, WholeLine, false},
		{[]string{"a*"}, Anywhere, false},
		{[]string{"", "a"}, Anywhere, false},
		{nil, Anywhere, false},
	} {
		p, err := Compile(c.patterns, Options{Extent: c.extent})
		if err != nil || p.Empty() != c.want {
			t.Errorf("%q in extent %v: the error is %v, and want Empty to be %v", c.patterns, c.extent, err, c.want)
		}
	}
}
