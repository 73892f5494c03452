package network

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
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

// parseURL is url.Parse with an error that does not quote the URL, which may hold secrets.
func parseURL(rawURL string) (*url.URL, error) {
	u, err := url.Parse(rawURL)
	if err != nil {
		return nil, errors.New("not a valid URL")
	}
	return u, nil
}

// socketAddress returns the address in a tcp, tls, udp, unix or unixgram URL.
func socketAddress(u *url.URL) (string, error) {
	switch {
	case isUnix(u.Scheme) && (u.Host != "" || u.Path == ""):
		return "", fmt.Errorf("the form is %s:///path, with three slashes", u.Scheme)
	case isUnix(u.Scheme):
		return u.Path, nil
	case u.Port() == "" || strings.Trim(u.Path, "/") != "":
		return "", fmt.Errorf("the form is %s://host:port", u.Scheme)
	}
	return u.Host, nil
}

func isUnix(scheme string) bool { return scheme == "unix" || scheme == "unixgram" }
