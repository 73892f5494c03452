package network

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"syscall"
)

// RootCause returns the cause of a network error, without the addresses and URLs
// that the standard library puts around it.
func RootCause(err error) error {
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		err = urlErr.Err
		if strings.Contains(err.Error(), "Location header") {
			return errors.New("the server redirects to a URL that is not valid")
		}
		if strings.Contains(err.Error(), "malformed HTTP") { // the library has no type for it
			return errors.New("the server's answer is not HTTP; to read a socket as it is, give tcp:// or tls://")
		}
	}
	op, isOp := errors.AsType[*net.OpError](err)
	if isOp && op.Op == "proxyconnect" {
		return fmt.Errorf("proxy: %w", RootCause(op.Err))
	}
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Errorf("cannot resolve %s: %s", dns.Name, strings.TrimSpace(dns.Err[strings.LastIndex(dns.Err, ": ")+1:]))
	}
	if bad, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return finalError{certificateError(bad.Err)}
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok || errors.Is(err, http.ErrSchemeMismatch) {
		return errors.New("the server does not speak TLS on that port")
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

// certificateError names --cacert only where that would help.
func certificateError(cause error) error {
	why := strings.TrimPrefix(cause.Error(), "x509: ")
	if other, ok := errors.AsType[x509.HostnameError](cause); ok {
		why = "it is not for " + other.Host
		if names := other.Certificate.DNSNames; len(names) > 0 {
			why += fmt.Sprintf(", but for %.100q", strings.Join(names, ", "))
		}
	}
	if _, ok := errors.AsType[x509.UnknownAuthorityError](cause); ok {
		why = "it is signed by an unknown authority; give that one's certificate with --cacert"
	}
	return errors.New("the certificate is not trusted: " + why)
}

// A finalError is an error that a retry would not fix.
type finalError struct{ error }

func (e finalError) Unwrap() error { return e.error }

// IsFinal reports whether a retry would not fix an error that [RootCause] has given.
func IsFinal(err error) bool {
	_, final := errors.AsType[finalError](err)
	return final
}
