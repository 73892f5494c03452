package index

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

func TestAFileWithTheInodeOfADeletedOneHasNotGrown(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if !bornAfter(path, 1) {
		t.Skip("the file system keeps no times of birth")
	}
	for age, want := range map[time.Duration]Change{0: Grown, time.Hour: Rewritten} {
		changed := time.Now().Add(-age).UnixNano()
		record := store.Record{Kind: store.Plain, Size: 1 << 20, Modified: changed, Changed: changed}
		file := fsys.Status{Size: 2 << 20, Modified: changed + 1, Changed: changed + 1}
		if got := ChangeOf(&record, &file, path); got != want {
			t.Errorf("a record that is %v old gives change %d, want %d", age, got, want)
		}
	}
}
