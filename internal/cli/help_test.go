package cli

import (
	"regexp"
	"strings"
	"testing"
)

func TestFirstScreenOfTheHelpFitsATerminal(t *testing.T) {
	var screen strings.Builder
	r := Describe()
	writeFirstScreen(&screen, &r)
	lines := strings.Split(screen.String(), "\n")
	if len(lines) > 24 {
		t.Errorf("it has %d rows, with one for the prompt", len(lines))
	}
	for _, line := range lines {
		if len(line) > 80 {
			t.Errorf("%q has %d columns", line, len(line))
		}
	}
}

func TestCommonFlagsExist(t *testing.T) {
	for _, common := range commonFlags() {
		line, err := normalise(allFlags(), strings.Fields(common.spelling), false)
		if err != nil || len(line.settings) == 0 || len(line.operands) > 0 {
			t.Errorf("%s is read as %+v: %v", common.spelling, line, err)
		}
	}
}

// Scripts and editors look in the help for a flag before they use it.
func TestHelpSpellsOutEachFlag(t *testing.T) {
	var help strings.Builder
	writeHelp(&help)
	for _, f := range allFlags() {
		if f.help != "" && !regexp.MustCompile(`[ [,]`+f.name()+`[]=[ ]`).MatchString(help.String()) {
			t.Errorf("%s is missing", f.name())
		}
	}
}
