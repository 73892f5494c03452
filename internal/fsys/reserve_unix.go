//go:build unix

package fsys

import (
	"time"

	"golang.org/x/sys/unix"
)

// ReservePoller has Go's runtime take the descriptors for its timers and sockets now.
// It would take them when it first needs them, and crash if none were left by then.
func ReservePoller() error {
	var spare [2]int
	if err := unix.Pipe(spare[:]); err != nil {
		return err
	}
	unix.Close(spare[0])
	unix.Close(spare[1])
	time.AfterFunc(time.Hour, func() {}).Stop()
	return nil
}
