package ripgrep

import (
	"errors"
	"fmt"
	"strings"
	"syscall"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// describe words an error of the system as ripgrep does: "Permission denied (os error 13)".
func describe(err error) string {
	err = fsys.Cause(err)
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok {
		return err.Error()
	}
	cause := errno.Error()
	return strings.Replace(err.Error(), cause, fmt.Sprintf("%s%s (os error %d)", strings.ToUpper(cause[:1]), cause[1:], uint(errno)), 1)
}
