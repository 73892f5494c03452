//go:build linux

package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestSingleByteLocalesAgainstGNUGrep(t *testing.T) {
	t.Parallel()
	needs(t, "localedef")
	needs(t, "grep")
	dir := t.TempDir()
	var text []byte
	for c := byte(0xa1); c != 0; c++ {
		text = append(text, c, '\n', 'x', c, ' ', c, c^0x20, '\n')
	}
	writeFile(t, filepath.Join(dir, "text"), string(text))
	for _, locale := range []string{"ru_RU.KOI8-R", "de_DE.ISO-8859-15", "pl_PL.ISO-8859-2"} {
		language, charset, _ := strings.Cut(locale, ".")
		if made := outcomeOf(command(t, "localedef", "-i", language, "-f", charset, filepath.Join(dir, locale))); made.status != 0 {
			skipOutsideCI(t, "cannot make the locale: %v", made)
		}
		for _, args := range [][]string{
			{"[\xc1\xe9]"}, {"-x", "[^\xc1]"}, {"-x", "."}, {"-i", "\xc1"}, {"-iF", "-ex\xe9", "-e\xca \xea"}, {"-io", "[\xc1\xe9]"}, {"-w", "x"}, {"-ow", "\xc1"},
			{"-x", "[[:upper:]]"}, {"-x", "[[:lower:]]"}, {"-ix", "[[:lower:]]"}, {"-x", "[[:punct:]]"}, {"-o", `\w\+`}, {"-o", `.\>`}, {"-iE", `(.)\1$`},
			{"-oP", `\w+`}, {"-iP", "\xe9(?= )"},
		} {
			search := func(program string) outcome {
				cmd := command(t, program, append(args, "-an", filepath.Join(dir, "text"))...)
				cmd.Env = append(cmd.Env, "LC_ALL="+locale, "LOCPATH="+dir)
				return outcomeOf(cmd)
			}
			if got, want := search("sgrep"), search("grep"); got != want {
				t.Errorf("%s, %q:\n got %v\nwant %v", locale, args, got, want)
			}
		}
	}
}
