package cli

import (
	"slices"
	"strings"
	"testing"
)

// spell writes each flag by its long name and with a value, and then the operands.
func spell(line commandLine) (args []string) {
	for _, s := range line.settings {
		args = append(args, "--"+s.flag.long+"="+s.value)
	}
	return slices.Concat(args, []string{"--"}, line.operands)
}

func TestNormalise(t *testing.T) {
	for line, want := range map[string]string{
		"-rnA3 a":            "--recursive= --line-number= --after-context=3 -- a",
		"a -e -n - b":        "--regexp=-n -- a - b",
		"-n -- -v --":        "--line-number= -- -v --",
		"-12 -1n2":           "--context=12 --context=1 --line-number= --context=2 --",
		"--col a --colou=no": "--color=auto --color=no -- a",
		"--inc *.c --fixed":  "--include=*.c --fixed-strings= --",
		"--max 1 --max-l 2":  "--max-count=1 --max-line-size=2 --",
		"--a 1 --al kmp --t": "--after-context=1 --algorithm=kmp --text= --",
		"--null --file=a=b":  "--null= --file=a=b --",
		"-e":                 "option requires an argument -- 'e'",
		"-nk":                "invalid option -- 'k'",
		"--I":                "unrecognized option '--I'",
		"--label":            "option '--label' requires an argument",
		"--count=1":          "option '--count' doesn't allow an argument",
		"--line":             "option '--line' is ambiguous; possibilities: '--line-regexp' '--line-number' '--line-buffered'",
	} {
		read, err := normalise(allFlags(), strings.Fields(line), false)
		got := strings.Join(spell(read), " ")
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", line, got, want)
		}
	}
}

func TestFlagsHaveDistinctNamesAndLeaveGNUsLettersAlone(t *testing.T) {
	const gnuLetters = "0123456789ABCDEFGHILPRTUVXZabcdefhilmnoqrsuvwxyz"
	seen := make(map[string]bool)
	for _, f := range allFlags() {
		names := append([]string{"--" + f.long}, f.aliases...)
		if f.short != 0 {
			names = append(names, "-"+string(f.short))
			if f.own == strings.ContainsRune(gnuLetters, rune(f.short)) {
				t.Errorf("-%c: own is %v", f.short, f.own)
			}
		}
		for _, name := range names {
			if seen[name] {
				t.Errorf("%s is used twice", name)
			}
			seen[name] = true
		}
	}
}

func TestNegationsUndoFlagsThatExist(t *testing.T) {
	n := normaliser{flags: allFlags()}
	names := slices.Concat(exclusiveFlags()...)
	for _, f := range n.flags {
		names = append(names, f.undoes...)
	}
	for _, name := range names {
		if f, err := n.resolve(name); err != nil || f.long != name {
			t.Errorf("there is no --%s", name)
		}
	}
}

// FuzzNormalise checks that the normal form is a fixed point, and that any text
// gets through urfave/cli unchanged, as a value and as an operand.
func FuzzNormalise(f *testing.F) {
	f.Add("-rnA3\x00a{1,2}\x00--col\x00--\x00-v")
	f.Add(" a, b=c ")
	f.Add("help")
	f.Fuzz(func(t *testing.T, line string) {
		flags := allFlags()
		if once, err := normalise(flags, strings.Split(line, "\x00"), false); err == nil {
			for i := range flags { // in the normal form, every flag has a value and a long name
				flags[i].arg = "VALUE"
				flags[i].letterOnly = false
			}
			if twice, err := normalise(flags, spell(once), false); err != nil || !slices.Equal(spell(once), spell(twice)) {
				t.Errorf("%q became %q, %v", spell(once), spell(twice), err)
			}
		}
		if s, err := parse("sgrep", []string{"--no-config", "--label", line, "--", line, line}); err != nil || s.label != line || !slices.Equal(s.operands, []string{line, line}) {
			t.Errorf("%q: label %q, operands %q, error %v", line, s.label, s.operands, err)
		}
	})
}

// released is sgrep's own flags in the last release. Add the new ones at the next.
const released = `smart-case encoding archives gitignore no-hidden glob type type-not type-list max-depth max-filesize
one-file-system files json vimgrep column heading passthru count-matches replace max-columns stats no-progress since until
time-format sorted record and not shard follow listen timeout idle-timeout connect-timeout reconnect send header retries
cacert insecure threads algorithm explain trace max-line-size`

func TestReleasedFlagsKeepTheirAbbreviations(t *testing.T) {
	names := strings.Fields(released)
	now := normaliser{flags: allFlags()}
	then := normaliser{flags: slices.DeleteFunc(allFlags(), func(f flag) bool { return f.own && !slices.Contains(names, f.long) })}
	for _, f := range then.flags {
		names = slices.DeleteFunc(names, func(name string) bool { return name == f.long })
		for n := range len(f.long) {
			was, err := then.resolve(f.long[:n+1])
			if is, _ := now.resolve(f.long[:n+1]); err == nil && (is == nil || is.long != was.long) {
				t.Errorf("--%s no longer means --%s", f.long[:n+1], was.long)
			}
		}
	}
	if len(names) > 0 {
		t.Errorf("these flags are gone: %q", names)
	}
}
