//go:build !unix

package store

import (
	"context"
	"errors"
	"io/fs"
	"os"
)

func isOwn(fs.FileInfo) bool { return false }

func lockFile(context.Context, *os.File, func()) error {
	return errors.New("an index needs the inodes of files and the times of their last changes, which this system does not tell")
}
