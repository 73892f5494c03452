package s3

import (
	"net/http"
	"sync/atomic"
	"time"
)

// maxSkew is below the 15 minutes by which S3 lets a signature's time differ from its own, and
// below the 5 that other stores allow.
const maxSkew = 4 * time.Minute

// A clock gives the time as the store has it.
type clock struct {
	ahead atomic.Int64 // by how long the store's clock is ahead of this machine's
}

func (c *clock) now() time.Time { return time.Now().Add(time.Duration(c.ahead.Load())) }

// correct sets the clock by an answer's date if the request was signed at a time far from that,
// and reports whether it was.
func (c *clock) correct(signed time.Time, answer http.Header) bool {
	date, err := http.ParseTime(answer.Get("Date"))
	if err != nil || date.Sub(signed).Abs() < maxSkew {
		return false
	}
	c.ahead.Store(int64(time.Until(date)))
	return true
}
