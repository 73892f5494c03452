package mask

import "slices"

// Rules numbers those by which [Message] and [Append] make forms. Shards can add up their forms only
// if they have the same, so it must grow with each change to what a message becomes.
const Rules = 1

// IsForm reports whether a text has the size and the bytes of one.
func IsForm(text []byte) bool {
	const longest = 4 * MaxMessage
	return len(text) <= longest && !slices.ContainsFunc(text, func(c byte) bool { return c < ' ' && c != variable })
}
