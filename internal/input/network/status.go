package network

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// A busyError is the status of a server that asks to be tried later.
type busyError struct {
	error
	wait time.Duration // zero if it does not say how long
}

// statusError leaves out the server's own text. It is final unless a retry may help.
func statusError(response *http.Response) error {
	code := response.StatusCode
	err := errors.New(strings.TrimSpace(fmt.Sprintf("HTTP %d %s", code, http.StatusText(code))))
	switch {
	case code == http.StatusTooManyRequests, code == http.StatusServiceUnavailable:
		return busyError{error: err, wait: RetryAfter(response.Header)}
	case code == http.StatusRequestTimeout, code >= http.StatusInternalServerError:
		return err
	}
	return finalError{err}
}

// RetryAfter reads a number of seconds or a date. A date counts from the server's own clock.
func RetryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 31); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	then, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(then.Sub(now), 0)
}

// pauseAfter returns how long to wait after an attempt that has failed.
func (b *backOff) pauseAfter(failure error) time.Duration {
	busy, _ := errors.AsType[busyError](failure)
	return max(b.next(), busy.wait)
}

// waitOut waits before another attempt at a request. It says so if the server has asked for that.
func (t *transfer) waitOut(failure error) error {
	pause := t.pause.pauseAfter(failure)
	if _, busy := errors.AsType[busyError](failure); busy {
		t.Reporter.Notice(t.name, fmt.Sprintf("%v; trying again in %v", failure, pause))
	}
	if !Sleep(t.ctx, pause) {
		return context.Cause(t.ctx)
	}
	return nil
}
