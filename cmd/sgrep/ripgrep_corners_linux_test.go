package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func compareInDirectory(t *testing.T, dir string, commandLines []string) {
	t.Helper()
	inParallel(commandLines, func(line string) {
		if err := sameAsRipgrep(t, dir, dir, strings.Fields(line)...); err != nil {
			t.Error(err)
		}
	})
}

func TestMaxCountIsRipgreps(t *testing.T) {
	needsRipgrep15(t)
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "text"), "a a\nb\na\nb\nc\na\nb a\nb\nd\na\nb\n")
	writeFile(t, filepath.Join(dir, "data"), "a\x00a\x00b\x00")
	compareInDirectory(t, dir, []string{
		`-nU -m2 a\s text`, `-nU -m4 --column a\s text`, `-cU -m3 a\s text`, `-nU -m3 a\nb text`, `-nU -m3 -o a\nb text`,
		`-nU -m3 -A2 a\nb text`, `-nU -m3 a?\s? text`, `-nU -m2 -rX a\s text`,
		"-c -m1 -A2 a text", "-c -m2 -C4 a text", "-cv -m1 -A2 a text", "--count-matches -m1 -A2 a text", "-c -m1 -A2 --passthru a text",
		"-nP -m1 -A2 a text", "-c --engine=auto -m1 -A2 a(?!x) text", "-n --stop-on-nonmatch -m1 -A2 [ab] text", "-n --null-data -m1 -A2 a data",
	})
}

// A long list is looked up in a hash table, and a short one, or one in any case, goes through an automaton.
func TestListsOfWholeLinesAreRipgreps(t *testing.T) {
	needsRipgrep15(t)
	dir := t.TempDir()
	var list strings.Builder
	for i := range 300 {
		fmt.Fprintf(&list, "id%d\n", i)
	}
	writeFile(t, filepath.Join(dir, "long"), list.String())
	writeFile(t, filepath.Join(dir, "blank"), list.String()+"\n")
	writeFile(t, filepath.Join(dir, "text"), "id1\r\nid2\nxid1\r\n\r\n\nx\rid2\rid1\r\nx\r\ry\nid1x\rID2\n"+strings.Repeat("x", 300<<10)+"\rid2\n")
	writeFile(t, filepath.Join(dir, "data"), "id1\nid2\x00x\nid1\x00xid1\nid1x\x00")
	var lines []string
	for _, patterns := range []string{"-f long", "-f blank", "-i -f long", "-e id1 -e id2"} {
		lines = append(lines, "-xnob "+patterns+" text", "-xnob --crlf "+patterns+" text", "-xc --null-data "+patterns+" data")
	}
	compareInDirectory(t, dir, lines)
}

func TestSlashesOfAnOperandAreRipgreps(t *testing.T) {
	needsRipgrep15(t)
	dir := t.TempDir()
	for name, content := range map[string]string{".ignore": "/a/b/ignored\n", "a/one": "hit\n", "a/b/two": "hit\n", "a/b/ignored": "hit\n"} {
		writeFile(t, filepath.Join(dir, name), content)
	}
	compareInDirectory(t, dir, []string{"hit a// a/ a/one", "--files .//", "--files --sortr=path ./a//"})
}
