//go:build !linux && !windows

package fsys

import (
	"errors"
	"os"
)

func openUnnamed() (*os.File, error) { return nil, errors.ErrUnsupported }
