package walk

import (
	"runtime"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const (
	reservedFiles    = 16  // left for the rest of the process
	maxQueue         = 256 // batches
	maxOpenAncestors = 32

	// How many directories are open for each thread. With two threads, a walk thus stays below
	// descriptor 64. Linux enlarges its table of descriptors there and at each further power
	// of two, which was measured to stop a process with several threads for 6 to 16 ms.
	queuedDirsPerThread = 8
	dirsAheadPerThread  = 12
)

// limits share out the files that the process may have open.
type limits struct {
	threads    int
	queuedDirs int
	dirsAhead  int
	ancestors  int
	plenty     bool // whether prefetching and filtering may open more
}

// newLimits makes four equal shares: a file and a directory for each thread, the walker's
// ancestors, and the directories that are queued or read ahead.
func newLimits(threads int) limits {
	share := max((fsys.MaxOpen()-reservedFiles)/4, 1)
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	threads = min(threads, share)
	return limits{
		threads:    threads,
		queuedDirs: min(queuedDirsPerThread*threads, share-share/2, maxQueue),
		dirsAhead:  min(dirsAheadPerThread*threads, share/2, maxQueue),
		ancestors:  min(share, maxOpenAncestors),
		plenty:     share >= 2*maxQueue,
	}
}

// helpers returns how many goroutines may help with one directory.
func (l limits) helpers() int {
	if !l.plenty {
		return 0
	}
	return min(l.threads-1, maxHelpers)
}
