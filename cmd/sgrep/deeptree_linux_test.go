package main

import (
	"os"
	"strings"
	"syscall"
	"testing"
)

// deepTree makes directories inside each other, with a file in each. It returns the path of the last file.
func deepTree(t *testing.T, name string, depth int) string {
	t.Helper()
	top := t.TempDir()
	t.Chdir(top)
	for range depth {
		writeFile(t, name+"/z", "hit\n")
		if err := os.Chdir(name); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Chdir(top); err != nil {
		t.Fatal(err)
	}
	return strings.Repeat(name+"/", depth) + "z"
}

func TestPathsTooLongForOneSystemCall(t *testing.T) {
	const depth = 50
	name := strings.Repeat("d", 200)
	deepest := deepTree(t, name, depth)
	writeFile(t, "list", deepest+"\n")
	expect(t, outcome{stdout: strings.Repeat("hit\n", depth)}, "-rh", "--order=newest", "hit", name)
	expect(t, outcome{stdout: deepest + "\n"}, "-l", "--files-from=list", "hit")
	expect(t, outcome{status: 1}, "-l", "--files-from=list", "-g", "!z", "hit")
	expect(t, outcome{stderr: "File name too long", status: 2}, "hit", strings.Repeat("n", syscall.PathMax))
}
