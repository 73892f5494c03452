package s3

import (
	"bytes"
	"errors"
	"io"
	"net/url"
	"strconv"
	"time"

	"github.com/sgrep/sgrep/internal/input/s3/xmlscan"
)

// A page of a thousand keys of the greatest length, with each byte escaped, is within these bounds.
const (
	maxListingBytes   = 8 << 20
	maxListingEntries = 10 * defaultPageSize
)

var (
	errNoListing    = errors.New("the answer is not a listing; check that the endpoint is that of an S3 store")
	errBadListing   = errors.New("the store's listing is not valid")
	errLargeListing = errors.New("a page of the store's listing is too large")
)

// A listing is the body of an answer to ListObjectsV2.
type listing struct {
	Page
	nextToken string

	// These are used while it is read.
	encoded bool // whether the store has heeded encoding-type=url
	toldEnd bool // whether it has said if more pages follow
	entry   Object
	hasSize bool
}

func readListing(body io.Reader) (l listing, _ error) {
	limited := &io.LimitedReader{R: body, N: maxListingBytes}
	err := l.read(limited)
	switch {
	case limited.N == 0:
		return l, errLargeListing
	case errors.Is(err, io.ErrUnexpectedEOF):
		return l, passingError{errors.New("the store's listing breaks off")}
	case errors.Is(err, xmlscan.ErrSyntax):
		return l, errBadListing
	case err != nil:
		return l, err
	}
	if !l.toldEnd {
		l.Last = l.nextToken == ""
	}
	return l, l.decodeKeys()
}

func (l *listing) read(body io.Reader) error {
	scanner := xmlscan.New(body)
	defer scanner.Release()
	switch root, err := scanner.Root(); {
	case errors.Is(err, xmlscan.ErrSyntax):
		return errNoListing
	case err != nil:
		return err
	case root == "Error": // S3 may fail after it has sent the status
		return passingError{errors.New("the store sends an error in place of the listing")}
	case root != "ListBucketResult":
		return errNoListing
	}
	for scanner.Next() {
		if err := l.add(scanner.Path(), scanner.Text()); err != nil {
			return err
		}
		if len(l.Objects)+len(l.Prefixes) > maxListingEntries {
			return errLargeListing
		}
	}
	return scanner.Err()
}

// add takes in an element that has just ended.
func (l *listing) add(path, text []byte) error {
	switch string(path) {
	case "Contents/Key":
		l.entry.Key = string(text)
	case "Contents/Size":
		size, err := strconv.ParseUint(string(bytes.TrimSpace(text)), 10, 62)
		l.entry.Size = int64(size)
		l.hasSize = err == nil
	case "Contents/ETag":
		l.entry.ETag = bareETag(string(bytes.TrimSpace(text)))
	case "Contents/LastModified":
		var modified time.Time
		_ = modified.UnmarshalText(bytes.TrimSpace(text)) // a search can do without it
		l.entry.Modified = modified.Truncate(time.Second).UTC()
	case "Contents":
		return l.endEntry()
	case "CommonPrefixes/Prefix":
		l.Prefixes = append(l.Prefixes, string(text))
	case "IsTruncated":
		truncated, err := strconv.ParseBool(string(bytes.TrimSpace(text)))
		if err != nil {
			return errBadListing
		}
		l.Last = !truncated
		l.toldEnd = true
	case "NextContinuationToken":
		l.nextToken = string(text)
	case "EncodingType":
		l.encoded = string(bytes.TrimSpace(text)) == "url"
	}
	return nil
}

func (l *listing) endEntry() error {
	if l.entry.Key == "" || !l.hasSize {
		return errBadListing
	}
	l.Objects = append(l.Objects, l.entry)
	l.entry = Object{}
	l.hasSize = false
	return nil
}

// decodeKeys runs at the end, as a store may name the encoding after the keys. S3 writes a blank as +.
func (l *listing) decodeKeys() (err error) {
	if !l.encoded {
		return nil
	}
	for i := range l.Objects {
		l.Objects[i].Key, err = url.QueryUnescape(l.Objects[i].Key)
		if err != nil {
			return errBadListing
		}
	}
	for i := range l.Prefixes {
		l.Prefixes[i], err = url.QueryUnescape(l.Prefixes[i])
		if err != nil {
			return errBadListing
		}
	}
	return nil
}
