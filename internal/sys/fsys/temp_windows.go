package fsys

import (
	"crypto/rand"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// openUnnamed comes as near as Windows allows: an open file cannot be removed.
func openUnnamed() (*os.File, error) {
	path := filepath.Join(os.TempDir(), "sgrep-"+rand.Text())
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
