package s3

import (
	"errors"
	"fmt"
	"net"
	"strings"

	"github.com/sgrep/sgrep/internal/input/network"
)

// The kinds of errors, for [errors.Is]. A missing key is fs.ErrNotExist, and a request that the
// user has no right to make is fs.ErrPermission.
var (
	ErrNoBucket = errors.New("no such bucket")
	ErrChanged  = errors.New("the object has changed since the search found it")
	ErrArchived = errors.New("the object is archived, and must be restored before it can be read")

	// ErrUnusable tells that no other request to the bucket is likely to work either.
	ErrUnusable = errors.New("the store cannot be used")
)

// A kindError is of one of those kinds, and has a text of its own.
type kindError struct {
	kind error
	text string
}

func (e *kindError) Error() string { return e.text }
func (e *kindError) Unwrap() error { return e.kind }

func unusable(text string) error { return &kindError{ErrUnusable, text} }

// A passingError is one that another attempt may not meet.
type passingError struct{ error }

func (e passingError) Unwrap() error { return e.error }

// isOfAllKeys reports whether the error that has ended a call is of the store, the network or the credentials. A refused
// signature and a redirect are not: a proxy may cause those for a key with two slashes in a row.
func isOfAllKeys(err error) bool {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r.isOfStore() || r.isOfStaleKeys()
	}
	_, passing := errors.AsType[passingError](err)
	return passing || errors.Is(err, ErrUnusable)
}

// networkError describes the failure of a connection to a host.
func networkError(err error, host string) error {
	cause := network.RootCause(err)
	unreachable := unusable(fmt.Sprintf("cannot connect to %s: %v", host, cause))
	op, isOp := errors.AsType[*net.OpError](err)
	switch {
	case network.IsFinal(cause):
		return unreachable
	case isOp && (op.Op == "dial" || op.Op == "proxyconnect"):
		return passingError{unreachable}
	case strings.Contains(cause.Error(), `"`), strings.Contains(cause.Error(), "malformed"): // net/http quotes the answer
		return passingError{errors.New("the store's answer is not valid HTTP")}
	}
	return passingError{cause}
}
