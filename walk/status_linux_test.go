package walk

import (
	"context"
	"io"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

func TestStatusOfAnEntryIsWhatStatSays(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", []byte("text"), 0o600))
	must(t, os.Chtimes("file", time.Time{}, time.Unix(1e9, 5)))
	info, err := os.Stat("file")
	must(t, err)
	stat := info.Sys().(*syscall.Stat_t)
	want := fsys.Status{
		Device: uint64(stat.Dev), Inode: stat.Ino, Size: 4, //nolint:unconvert // Dev is narrower on MIPS
		Modified: info.ModTime().UnixNano(), Changed: stat.Ctim.Nano(), Mode: 0o600, Owner: stat.Uid, Group: stat.Gid,
	}
	for _, root := range []string{".", "file"} {
		var got fsys.Status
		must(t, Run(t.Context(), []string{root}, Options{}, io.Discard, func(*Output) Visit {
			return func(_ context.Context, entry *Entry) (err error) {
				got, err = fsys.StatusOf(entry)
				return err
			}
		}))
		if got != want {
			t.Errorf("from %s: %+v, want %+v", root, got, want)
		}
	}
}
