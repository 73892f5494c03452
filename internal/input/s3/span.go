package s3

import (
	"errors"
	"net/http"
	"strconv"
	"strings"
)

var (
	errWrongRange = errors.New("the store sends another range than the one asked for")
	errNoVersion  = errors.New("the store tells neither an ETag nor a time, so parts of the object cannot be put together safely")

	// errRecoded is about stores that decompress an object with Content-Encoding: gzip, unless the
	// request accepts gzip. Others compress a plain object if it does, so a first request does not.
	errRecoded = errors.New("the store sends other bytes than those that it stores")
)

// A span is a range of offsets in an object.
type span struct{ from, to int64 }

// spanIn returns which bytes of o an answer holds, or an error unless it is sure that they are of o.
// A store may ignore If-Match and Range. whole tells that no other answer has any part of the read.
func spanIn(response *http.Response, o Object, whole bool) (span, error) {
	version := versionIn(response.Header)
	tagged := o.ETag != "" && version.ETag != ""
	dated := !o.Modified.IsZero() && !version.Modified.IsZero()
	switch {
	case tagged && version.ETag != o.ETag, !tagged && dated && !version.Modified.Equal(o.Modified):
		return span{}, ErrChanged
	case !tagged && !dated && !whole:
		return span{}, errNoVersion
	}
	sent, size, err := announcedSpan(response, o.Size)
	if err != nil {
		return span{}, err
	}
	sameBytes := tagged && !hasWeakETag(response.Header)
	switch {
	case size == o.Size, size < 0 && (sameBytes || response.StatusCode == http.StatusPartialContent):
		return sent, nil
	case size < 0, tagged:
		return span{}, errRecoded
	}
	return span{}, ErrChanged
}

// announcedSpan returns what the headers say of the body, and the size of the object or -1.
func announcedSpan(response *http.Response, expectedSize int64) (sent span, size int64, _ error) {
	value := response.Header.Get("Content-Range")
	if value == "" && response.StatusCode == http.StatusOK {
		return span{0, expectedSize}, response.ContentLength, nil
	}
	sent, size, ok := parseContentRange(value)
	if !ok || response.ContentLength >= 0 && response.ContentLength != sent.to-sent.from {
		return span{}, 0, errWrongRange
	}
	return sent, size, nil
}

// parseContentRange reads "bytes 0-99/1234". A star in place of the size gives -1.
func parseContentRange(value string) (_ span, size int64, ok bool) {
	value, inBytes := strings.CutPrefix(value, "bytes ")
	firstText, value, _ := strings.Cut(value, "-")
	lastText, sizeText, _ := strings.Cut(value, "/")
	first, firstErr := strconv.ParseUint(firstText, 10, 62)
	last, lastErr := strconv.ParseUint(lastText, 10, 62)
	sent := span{int64(first), int64(last) + 1}
	ok = inBytes && firstErr == nil && lastErr == nil && first <= last
	if sizeText == "*" {
		return sent, -1, ok
	}
	size, err := strconv.ParseInt(sizeText, 10, 64)
	return sent, size, ok && err == nil && sent.to <= size
}
