package s3

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
	"strings"
	"time"
)

// An Object is one version of what is stored under a key.
type Object struct {
	Key      string
	Size     int64
	Modified time.Time // in whole seconds, as a header has it
	ETag     string    // without its quotes
}

// Stat returns the present version of an object.
func (b *Bucket) Stat(ctx context.Context, key string) (Object, error) {
	if key == "" {
		return Object{}, fs.ErrNotExist
	}
	c, err := b.newCall(ctx)
	if err != nil {
		return Object{}, err
	}
	response, err := c.head(key, nil) //nolint:bodyclose // head has closed it
	if err == nil && (response.ContentLength < 0 || hasWeakETag(response.Header)) {
		response, err = c.head(key, http.Header{"Accept-Encoding": {"gzip"}}) //nolint:bodyclose // see errRecoded
	}
	if err != nil {
		return Object{}, err
	}
	if response.ContentLength < 0 {
		return Object{}, errors.New("the store does not tell the size of the object")
	}
	o := versionIn(response.Header)
	o.Key = key
	o.Size = response.ContentLength
	return o, nil
}

func (c *call) head(key string, header http.Header) (*http.Response, error) {
	head := request{method: http.MethodHead, key: key, header: header}
	response, err := c.do(head)
	if r, ok := errors.AsType[*refusal](err); ok && r.needsBody() {
		if err := c.askWithBody(key); err != nil {
			return nil, err
		}
		response, err = c.do(head)
	}
	if err != nil {
		return nil, err
	}
	return response, response.Body.Close()
}

// askWithBody asks for an object's first byte. A refusal of that has a body, from which the call
// learns the cause and may remove it.
func (c *call) askWithBody(key string) error {
	response, err := c.do(request{method: http.MethodGet, key: key, header: http.Header{"Range": {"bytes=0-0"}}})
	if r, ok := errors.AsType[*refusal](err); ok && r.status == http.StatusRequestedRangeNotSatisfiable {
		return nil // the object is empty
	}
	if err != nil {
		return err
	}
	return response.Body.Close()
}

// versionIn returns an object with only the time and the ETag, if an answer has those.
func versionIn(header http.Header) Object {
	modified, _ := http.ParseTime(header.Get("Last-Modified"))
	return Object{Modified: modified.UTC(), ETag: bareETag(header.Get("Etag"))}
}

func bareETag(tag string) string { return strings.Trim(strings.TrimPrefix(tag, "W/"), `"`) }

// hasWeakETag reports whether an answer may have other bytes than others with the same ETag.
func hasWeakETag(header http.Header) bool { return strings.HasPrefix(header.Get("Etag"), "W/") }
