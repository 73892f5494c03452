package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// The values of GOGC that the command uses. The first collection comes at 4 MiB times the
// value over 100.
const (
	startingGCPercent = 400 // a search's buffers pass 4 MiB, and collecting then costs a short one a tenth
	usualGCPercent    = 100
	fieldsGCPercent   = 25 // long lines whose fields are read, or the connections to a bucket, leave little of the budget for garbage
	liveGCPercent     = 25 // a thousand inputs hold half the memory, and garbage may not double that
)

// paceCollector sets when garbage is collected, unless the user has.
func paceCollector(s *settings) {
	later := usualGCPercent
	_, inBucket := firstBucket(s)
	if s.entryOptions().ReadsEntries() || s.entries.takeTop() || s.config.Related != "" || inBucket {
		later = fieldsGCPercent
	}
	switch {
	case os.Getenv("GOGC") != "":
	case s.isLive():
		debug.SetGCPercent(liveGCPercent)
	default:
		debug.SetGCPercent(startingGCPercent)
		garbage := new([64]byte) // which the first collection finds
		runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, later)
	}
}
