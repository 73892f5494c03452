package ripgrep

import (
	"iter"

	"github.com/sgrep/sgrep/internal/cli/usage"
)

// A topic is a group of flags in the help.
type topic struct {
	title string
	flags []flag
}

func topics(c *Command) []topic {
	return []topic{
		{"Patterns", patternFlags(c)},
		{"Files", fileFlags(c)},
		{"Ignore files", ignoreFlags(c)},
		{"Binary, compressed and encoded input", inputFlags(c)},
		{"Output", outputFlags(c)},
		{"Context", contextFlags(c)},
		{"Colours and links", colourFlags(c)},
		{"In place of lines", summaryFlags(c)},
		{"General", generalFlags(c)},
	}
}

// A table has all flags of one command.
type table struct {
	topics  []topic
	foreign ForeignFlags
}

func (t *table) flags() iter.Seq[*flag] {
	return func(yield func(*flag) bool) {
		for _, topic := range t.topics {
			for i := range topic.flags {
				if !yield(&topic.flags[i]) {
					return
				}
			}
		}
	}
}

func (t *table) find(is func(*flag) bool) *flag {
	for f := range t.flags() {
		if is(f) {
			return f
		}
	}
	return nil
}

func (t *table) byLetter(letter rune) *flag {
	return t.find(func(f *flag) bool { return f.short != 0 && rune(f.short) == letter })
}

// byName takes a letter too, as ripgrep reads --n as -n.
func (t *table) byName(name string) *flag {
	if len(name) == 1 {
		return t.byLetter(rune(name[0]))
	}
	return t.find(func(f *flag) bool { return name != "" && (name == f.long || name == f.alias || name == f.negation) })
}

func (t *table) foreignFlags() []usage.Flag {
	return t.foreign(func(long string) bool { return t.byName(long) != nil })
}
