// Package atstart enables huge pages as a side effect of being imported.
//
// Go initialises a package as soon as its imports are ready. This one needs little more than
// syscall, so it comes before the packages that allocate as they start.
package atstart

import "github.com/sgrep/sgrep/internal/sys/hugepage"

func init() { hugepage.Enable() }
