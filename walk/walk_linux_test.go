package walk

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
)

func openFiles(t *testing.T) int {
	t.Helper()
	fds, err := os.ReadDir("/proc/self/fd")
	must(t, err)
	return len(fds)
}

func TestDeepTreeWithLongPathsAndFewDescriptors(t *testing.T) {
	const depth = 300
	top := t.TempDir()
	name := strings.Repeat("d", 40) + "\xff"
	t.Chdir(top)
	var want []string
	for level := range depth {
		must(t, os.WriteFile("z", fmt.Append(nil, level), 0o600)) // visited on the way back up
		must(t, os.Mkdir(name, 0o700))
		must(t, os.Chdir(name))
		want = append([]string{fmt.Sprintf("[./%sz <nil>]%d", strings.Repeat(name+"/", level), level)}, want...)
	}
	must(t, os.Chdir(top))

	limitOpenFiles(t, 64)
	before := openFiles(t)
	if got := concatenate(t, []string{"."}, Options{Threads: 100}, ignore); got != strings.Join(want, "") {
		t.Errorf("got …%q", got[max(0, len(got)-300):])
	}
	if after := openFiles(t); after != before {
		t.Errorf("%d files are open, and were %d", after, before)
	}
}

func TestLinksAndSpecialFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("top/sub", 0o700))
	must(t, os.WriteFile("top/sub/file", []byte("x"), 0o600))
	must(t, syscall.Mkfifo("top/fifo", 0o600))
	for link, target := range map[string]string{"top/dangling": "nowhere", "top/link": "sub/file", "top/sub/up": "..", "root": "top"} {
		must(t, os.Symlink(target, link))
	}
	for follow, want := range map[bool]string{
		false: "[root/sub/file <nil>]x",
		true: "[root/dangling no such file or directory][root/link <nil>]x" +
			"[root/sub/file <nil>]x[root/sub/up recursive directory loop]",
	} {
		if got := concatenate(t, []string{"root"}, Options{FollowLinks: follow}, ignore); got != want {
			t.Errorf("FollowLinks %v: got %q, want %q", follow, got, want)
		}
	}
}
