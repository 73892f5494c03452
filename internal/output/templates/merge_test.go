package templates

import (
	"maps"
	"testing"
)

// letters writes a number in base 26.
func letters(n int) (word string) {
	for ; n > 0; n /= 26 {
		word = string(rune('a'+n%26)) + word
	}
	return word
}

func TestManyGroupsGiveTheSameTemplatesOnAnyNumberOfThreads(t *testing.T) {
	const each = 6000
	in := func(yield func([]byte, tally) error) error {
		for kind, end := range []string{" has left the room", " wants a new key for the door"} {
			for i := range each {
				form := "the guest x" + letters(kind*each+i+1) + "x" + end
				if err := yield([]byte(form), tally{count: 1, offset: int64(kind*each + i)}); err != nil {
					return err
				}
			}
		}
		return nil
	}
	want := map[string]tally{
		"the guest \x01 has left the room":            {count: each},
		"the guest \x01 wants a new key for the door": {count: each, offset: each},
	}
	for threads := 1; threads <= 3; threads++ {
		got := map[string]tally{}
		err := eachTemplate(in, threads, func(form []byte, t tally) error {
			got[string(form)] = t
			return nil
		})
		if err != nil || !maps.Equal(got, want) {
			t.Errorf("%d threads give %d templates and the error %v, want %v", threads, len(got), err, want)
		}
	}
}
