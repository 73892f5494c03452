package network

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"strings"
	"syscall"
)

// rootCause returns the cause of a network error, without the addresses and URLs
// that the standard library puts around it.
func rootCause(err error) error {
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		err = urlErr.Err
		if strings.Contains(err.Error(), "Location header") {
			return errors.New("the server redirects to a URL that is not valid")
		}
	}
	op, isOp := errors.AsType[*net.OpError](err)
	if isOp && op.Op == "proxyconnect" {
		return fmt.Errorf("proxy: %w", rootCause(op.Err))
	}
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Errorf("cannot resolve %s: %s", dns.Name, strings.TrimSpace(dns.Err[strings.LastIndex(dns.Err, ": ")+1:]))
	}
	if bad, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return finalError{fmt.Errorf("the certificate is not trusted: %w", bad.Err)}
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno
	}
	switch {
	case os.IsTimeout(err):
		return errors.New("timed out while connecting")
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the connection closed early")
	case isOp:
		return op.Err
	}
	return err
}

// A finalError is an error that a retry would not fix.
type finalError struct{ error }

func (e finalError) Unwrap() error { return e.error }

func isFinal(err error) bool {
	_, final := errors.AsType[finalError](err)
	return final
}
