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

// IsURL reports whether an operand has the form scheme://….
func IsURL(operand string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	scheme, _, found := strings.Cut(operand, "://")
	scheme = strings.ToLower(scheme)
	return found && strings.IndexAny(scheme, letters) == 0 && strings.Trim(scheme, letters+"0123456789+-.") == ""
}

// IsHTTP reports whether a URL may turn out to be a download.
func IsHTTP(rawURL string) bool {
	scheme, _, _ := strings.Cut(rawURL, "://")
	return strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https")
}

// Redact returns a URL without its user, password, query and fragment. It works
// on the text, as a URL that does not parse has secrets too.
func Redact(rawURL string) string {
	scheme, rest, _ := strings.Cut(rawURL, "://")
	authority := rest
	if end := strings.IndexAny(rest, "/?#"); end >= 0 {
		if _, err := url.Parse(rawURL); err == nil {
			authority = rest[:end]
		} // or else a password may hold that very character
	}
	rest = rest[strings.LastIndexByte(authority, '@')+1:]
	if end := strings.IndexAny(rest, "?#"); end >= 0 {
		rest = rest[:end]
	}
	return scheme + "://" + rest
}

// parseURL has errors that do not quote the URL.
func parseURL(rawURL string) (*url.URL, error) {
	u, err := url.Parse(rawURL)
	if err != nil {
		return nil, errors.New("not a valid URL")
	}
	return u, nil
}

// socketAddress returns the address in a tcp, tls, udp or unix URL.
func socketAddress(u *url.URL) (string, error) {
	switch {
	case u.Scheme == "unix" && (u.Host != "" || u.Path == ""):
		return "", errors.New("the form is unix:///path, with three slashes")
	case u.Scheme == "unix":
		return u.Path, nil
	case u.Port() == "" || strings.Trim(u.Path, "/") != "":
		return "", fmt.Errorf("the form is %s://host:port", u.Scheme)
	}
	return u.Host, nil
}

// plain returns the cause of a network error, without the addresses and URLs
// that the standard library puts around it.
func plain(err error) error {
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		if err = urlErr.Err; strings.Contains(err.Error(), "Location header") {
			return errors.New("the server redirects to a URL that is not valid")
		}
	}
	op, isOp := errors.AsType[*net.OpError](err)
	if isOp && op.Op == "proxyconnect" {
		return fmt.Errorf("proxy: %w", plain(op.Err))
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

// A finalError is one that trying again would not mend.
type finalError struct{ error }

func (e finalError) Unwrap() error { return e.error }

func isFinal(err error) bool {
	_, final := errors.AsType[finalError](err)
	return final
}
