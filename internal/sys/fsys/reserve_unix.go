//go:build unix

package fsys

import (
	"time"

	"golang.org/x/sys/unix"
)

// manyDescriptors is more descriptors than a search opens before it has started the poller.
const manyDescriptors = 4096

// ReservePoller has Go's runtime take the descriptors for its timers and sockets now,
// unless many are free. Otherwise it takes them when it first needs them, and crashes
// if none are left by then.
func ReservePoller() error {
	var spare [2]int
	if err := unix.Pipe(spare[:]); err != nil {
		return err
	}
	unix.Close(spare[0])
	unix.Close(spare[1])
	if MaxOpen()-spare[1] < manyDescriptors {
		time.AfterFunc(time.Hour, func() {}).Stop()
	}
	return nil
}
