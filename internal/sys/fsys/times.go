package fsys

import (
	"time"
)

// Times are those of a file. One that the file system does not keep is zero.
type Times struct{ Accessed, Created time.Time }

// TimesOf returns those of a file of a walk. That takes one system call.
func TimesOf[F PlacedFile](file F) (Times, error) {
	at := file.place()
	return timesIn(at.Dir, at.Name, at.Links)
}
