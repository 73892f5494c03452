package ignore

import (
	"slices"
	"strings"
	"testing"
)

// FuzzParseConfig checks that the parser ends, and that a value which is written back in quotes reads the same.
func FuzzParseConfig(f *testing.F) {
	f.Add("[core] ignoreCase\n[includeIf \"gitdir:a\\\"b/\"]\n\tpath = a\" b\"\\\n\\tc ; d\n")
	f.Fuzz(func(t *testing.T, text string) {
		for v := range parseConfig(text) {
			quoted := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(v.value)
			again := slices.Collect(parseConfig(`[a] b = "` + quoted + `"`))
			if !slices.Equal(again, []variable{{key: "a.b", value: v.value}}) {
				t.Errorf("%q became %v", v.value, again)
			}
		}
	})
}
