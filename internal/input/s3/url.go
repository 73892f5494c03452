package s3

import (
	"errors"
	"strings"
)

const (
	scheme = "s3://"

	lowerCaseAndDigits = "abcdefghijklmnopqrstuvwxyz0123456789"
	lettersAndDigits   = "ABCDEFGHIJKLMNOPQRSTUVWXYZ" + lowerCaseAndDigits
)

// A Location is a key, or the start of some, in a bucket.
type Location struct{ Bucket, Key string }

// IsURL reports whether an operand starts with s3://.
func IsURL(operand string) bool {
	return len(operand) >= len(scheme) && strings.EqualFold(operand[:len(scheme)], scheme)
}

// ParseURL reads s3://bucket/key. As for the AWS command line, the key is taken as it is written:
// %, ? and # have no meaning in it. An error does not quote the URL, which may hold a password.
func ParseURL(url string) (Location, error) {
	if !IsURL(url) {
		return Location{}, errors.New("the form is s3://bucket/key")
	}
	bucket, key, _ := strings.Cut(url[len(scheme):], "/")
	switch {
	case strings.HasPrefix(bucket, "arn:"):
		return Location{}, errors.New("an ARN is not supported; give the alias of the access point in place of a bucket")
	case strings.ContainsAny(bucket, ":@"):
		return Location{}, errors.New("the form is s3://bucket/key; give a server in AWS_ENDPOINT_URL, and keys in a profile or the environment")
	case !consistsOf(bucket, lettersAndDigits+".-_") || strings.Trim(bucket, ".") == "":
		return Location{}, errors.New("the form is s3://bucket/key, and the name of a bucket has only letters, digits, dots, hyphens and underscores")
	}
	return Location{Bucket: bucket, Key: key}, nil
}

// Redact returns a valid URL as it is, and any other without what may be a key or a query. A secret
// key may have slashes.
func Redact(url string) string {
	if _, err := ParseURL(url); err == nil || !IsURL(url) {
		return url
	}
	rest := url[max(strings.LastIndexByte(url, '@')+1, len(scheme)):]
	rest, _, _ = strings.Cut(rest, "?")
	return url[:len(scheme)] + rest
}

func (l Location) String() string { return scheme + l.Bucket + "/" + l.Key }

// consistsOf reports whether text is not empty and has only the given characters.
func consistsOf(text, characters string) bool {
	return text != "" && strings.Trim(text, characters) == ""
}
