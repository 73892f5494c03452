package s3test

import (
	"bytes"
	"crypto/md5"
	"encoding/xml"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

// An Object is what is stored under a key.
type Object struct {
	Data            []byte
	Modified        time.Time // zero for now
	StorageClass    string    // empty for STANDARD
	Restored        bool
	ContentEncoding string

	etag string
}

// Settings are those of a bucket.
type Settings struct {
	Public        bool // whether requests need no signature
	RequesterPays bool
}

type bucket struct {
	Settings
	region  string
	objects map[string]Object
	sorted  []string // the keys; nil after a change
}

// MakeBucket makes an empty bucket.
func (s *Server) MakeBucket(name, region string) {
	s.change(func() { s.bucketNamed(name).region = region })
}

// Configure sets the settings of a bucket.
func (s *Server) Configure(name string, settings Settings) {
	s.change(func() { s.bucketNamed(name).Settings = settings })
}

// bucketNamed makes the bucket if there is none.
func (s *Server) bucketNamed(name string) *bucket {
	if s.buckets[name] == nil {
		s.buckets[name] = &bucket{region: Region, objects: make(map[string]Object)}
	}
	return s.buckets[name]
}

// Put stores data under a key, and makes the bucket if there is none.
func (s *Server) Put(bucket, key string, data []byte) { s.PutObject(bucket, key, Object{Data: data}) }

// PutObject is Put with more than the data.
func (s *Server) PutObject(bucket, key string, o Object) {
	if o.Modified.IsZero() {
		o.Modified = time.Now()
	}
	o.etag = fmt.Sprintf(`"%x"`, md5.Sum(o.Data))
	s.change(func() {
		b := s.bucketNamed(bucket)
		b.objects[key] = o
		b.sorted = nil
	})
}

// Delete removes an object.
func (s *Server) Delete(bucket, key string) {
	s.change(func() {
		b := s.bucketNamed(bucket)
		delete(b.objects, key)
		b.sorted = nil
	})
}

// Refuse answers with one of S3's errors. As S3 may, it repeats the request's credentials in the body.
func Refuse(w http.ResponseWriter, r *http.Request, status int, code string) {
	w.Header().Set("Content-Type", "application/xml")
	w.WriteHeader(status)
	fmt.Fprintf(w, "%s<Error><Code>%s</Code><Message>Refused: %s %s</Message></Error>", xml.Header, code,
		escapeXML(r.Header.Get("Authorization")), escapeXML(r.Header.Get("X-Amz-Security-Token")))
}

func escapeXML(text string) string {
	var escaped bytes.Buffer
	_ = xml.EscapeText(&escaped, []byte(text))
	return escaped.String()
}

func refusal(status int, code string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { Refuse(w, r, status, code) }
}

// serve decides on the answer with the lock held, and sends it without.
func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	var answer http.HandlerFunc
	s.change(func() { answer = s.answer(w.Header(), r) })
	answer(w, r)
}

func (s *Server) answer(header http.Header, r *http.Request) http.HandlerFunc {
	now := time.Now().Add(s.clockAhead)
	header.Set("Date", now.UTC().Format(http.TimeFormat))
	request := Parse(r)
	b := s.buckets[request.Bucket]
	if b == nil {
		return refusal(http.StatusNotFound, "NoSuchBucket")
	}
	if request.Key == "" || r.Method != http.MethodHead {
		header.Set("X-Amz-Bucket-Region", b.region)
	}
	if refused := s.authorize(r, b, now); refused != nil {
		return refused
	}
	o, found := b.objects[request.Key]
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		return refusal(http.StatusMethodNotAllowed, "MethodNotAllowed")
	case b.RequesterPays && r.Header.Get("X-Amz-Request-Payer") != "requester":
		return refusal(http.StatusForbidden, "AccessDenied")
	case request.Key == "":
		return b.list(request, s.pageSize).serve
	case !found:
		return refusal(http.StatusNotFound, "NoSuchKey")
	}
	return o.serve
}

func (o Object) serve(w http.ResponseWriter, r *http.Request) {
	archived := o.StorageClass == "GLACIER" || o.StorageClass == "DEEP_ARCHIVE"
	if archived && !o.Restored && r.Method == http.MethodGet {
		Refuse(w, r, http.StatusForbidden, "InvalidObjectState")
		return
	}
	header := w.Header()
	header.Set("Etag", o.etag)
	header.Set("Content-Type", "application/octet-stream")
	if o.StorageClass != "" {
		header.Set("X-Amz-Storage-Class", o.StorageClass)
	}
	if o.Restored {
		header.Set("X-Amz-Restore", `ongoing-request="false", expiry-date="Fri, 01 Jan 2100 00:00:00 GMT"`)
	}
	if o.ContentEncoding != "" {
		header.Set("Content-Encoding", o.ContentEncoding)
		if r.Header.Get("Range") == "" && r.Header.Get("If-Match") == "" { // ServeContent leaves it out
			header.Set("Content-Length", strconv.Itoa(len(o.Data)))
		}
	}
	http.ServeContent(w, r, "", o.Modified, bytes.NewReader(o.Data))
}
