package cli

import (
	"strings"
	"testing"
)

// The pipeline names options by words, which must be the long names of their flags.
func TestAConflictNamesBothFlags(t *testing.T) {
	t.Setenv(configVariable, "")
	flags := strings.Fields(`--count --count-matches --files-with-matches --files-without-match --files --json --replace=x
		--max-columns=9 --only-matching --vimgrep --column --heading --passthru --after-context=0 --before-context=0 --context=0
		--max-count=1 --invert-match --null-data --ignore-accents --fuzzy --multiline --archives --files-from=list --order=newest
		--pre=cat --shard=1/2 --follow --follow=new --listen=tcp://127.0.0.1:0 --idle-timeout=1 --merge --fields=a --last=1 --top --histogram
		--templates --largest=a --related=a`)
	refused := make(map[string]bool)
	for i, first := range flags {
		for _, second := range flags[:i] {
			s, err := parse("sgrep", []string{first, second})
			if err != nil {
				t.Fatal(err)
			}
			err = s.conflict()
			if err == nil {
				continue
			}
			named, _, _ := strings.Cut(err.Error(), ": ")
			for _, given := range []string{first, second} {
				refused[given] = true
				if name, _, _ := strings.Cut(given, "="); !strings.Contains(named, name) {
					t.Errorf("%s %s: %v", first, second, err)
				}
			}
		}
	}
	if len(refused) != len(flags) {
		t.Errorf("only %d of %d flags have a conflict", len(refused), len(flags))
	}
}
