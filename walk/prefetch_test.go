package walk

import (
	"testing"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

func TestPrefetchingFollowsTheDiskAndGivesBackTheDirectory(t *testing.T) {
	opened, _, err := fsys.WorkingDir().OpenDir(t.TempDir(), fsys.NoFollow)
	if err != nil {
		t.Fatal(err)
	}
	dir := newSharedDir(opened)
	defer dir.release()

	reads := int64(5)
	p := prefetcher{diskReads: func() int64 { return reads }}
	for round, diskIsRead := range []bool{false, false, true, true, false} {
		if diskIsRead {
			reads++
		}
		for range batchesPerCheck {
			b := &batch{open: dir}
			p.offer(b)
			if b.cold != diskIsRead {
				t.Fatalf("round %d: cold is %v", round, b.cold)
			}
		}
		if started := p.queue != nil; started != (round >= 2) {
			t.Errorf("round %d: started is %v", round, started)
		}
	}
	p.stop()
	if users := dir.users.Load(); users != 1 {
		t.Errorf("the directory has %d users", users)
	}
}
