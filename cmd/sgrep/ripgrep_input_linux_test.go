package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestBinaryFilesAreRipgreps(t *testing.T) {
	needsRipgrep15(t)
	home, filler := t.TempDir(), strings.Repeat(strings.Repeat("x", 99)+"\n", 700)
	for name, content := range map[string]string{
		"early":   "hit\nhit\x00hit\nhit\n",
		"brief":   "hi\nhi\n\x00hit\n",
		"briefer": "h\n\x00hit\n",
		"none":    "a\x00b\n",
		"second":  "hit\n" + filler + "hit\nb\x00b\nhit\n",
		"inLine":  "hit\n" + filler + "hit\nhit\x00hit\nhit\n",
		"only":    filler + "\x00\nhit\n",
	} {
		writeFile(t, filepath.Join(home, "tree", name), content)
	}
	if got := outcomeOf(command(t, "env", "SGREP_INDEX="+filepath.Join(home, "index"), "sgrep", "--update-index", filepath.Join(home, "tree"))); got.status != 0 {
		t.Fatal(got)
	}
	const named = " brief briefer early none second inLine only"
	for _, inputs := range []string{"", "--binary", named, "--no-mmap" + named, "--pre=false --pre-glob=*.pdf inLine"} {
		for _, flags := range []string{"-n hit", "-n ^h", "--json ^h", "-c --include-zero hit", "-l hit", "-m1 hit", "--json hit", "-c --include-zero absent"} {
			if err := sameAsRipgrep(t, filepath.Join(home, "tree"), home, strings.Fields(flags+" "+inputs)...); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestDecodingIsRipgreps(t *testing.T) {
	needsRipgrep15(t)
	home := t.TempDir()
	for name, content := range map[string]string{
		"tree/marked": "\xef\xbb\xbfhit é \xff\n", "tree/bytes": "hit \x81\x9d\xe9 \xe2\x82\n", "tree/cr": "a\rhit\r",
		"tree/wide": "\xff\xfeh\x00i\x00t\x00\n\x00", "tree/unmarked": "h\x00i\x00t\x00 \x00a\x00\n\x00",
		"named": "#!/bin/sh\necho hit \"$1\"\n", "failing": "#!/bin/sh\necho hit; echo sorry >&2; exit 3\n", "silent": "#!/bin/sh\nexit 1\n",
	} {
		writeFile(t, filepath.Join(home, name), content)
		if err := os.Chmod(filepath.Join(home, name), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	if got := outcomeOf(command(t, "sh", "-c", `cd "$0/tree" && yes hit | head -n 3 | gzip | tee a.gz a.GZ > gz`, home)); got.status != 0 {
		t.Fatal(got)
	}
	for _, flags := range []string{
		"", "-E none", "-E utf-8", "-E latin1", "-E utf-16le", "-E utf-16be --no-encoding", "-E iso-2022-kr",
		"-z", "-z gz a.gz", "-z --no-search-zip", "--pre ../named -z", "-z --pre ../named --pre-glob !*.gz", "-z --pre=",
		"--pre ../named --pre-glob {cr,w*}", "--pre-glob {", "--pre ../failing cr", "--pre ../silent cr", "--pre ../none cr", "--pre none-such cr",
	} {
		if err := sameAsRipgrep(t, filepath.Join(home, "tree"), home, strings.Fields("-b hit "+flags)...); err != nil {
			t.Error(err)
		}
	}
}
