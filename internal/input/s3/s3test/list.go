package s3test

import (
	"cmp"
	"encoding/base64"
	"encoding/xml"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// A page is the answer to ListObjectsV2.
type page struct {
	XMLName               xml.Name `xml:"http://s3.amazonaws.com/doc/2006-03-01/ ListBucketResult"`
	Name, Prefix          string
	NextContinuationToken string `xml:",omitempty"`
	KeyCount, MaxKeys     int
	IsTruncated           bool
	Contents              []entry
	CommonPrefixes        []struct{ Prefix string }
	EncodingType          string `xml:",omitempty"`
}

type entry struct {
	Key, LastModified, ETag string
	Size                    int
	StorageClass            string
}

func (b *bucket) list(r Request, pageSize int) *page {
	prefix := r.Query.Get("prefix")
	delimiter := r.Query.Get("delimiter")
	p := &page{Name: r.Bucket, MaxKeys: pageSize, EncodingType: r.Query.Get("encoding-type")}
	p.Prefix = p.encode(prefix)
	if asked, err := strconv.Atoi(r.Query.Get("max-keys")); err == nil {
		p.MaxKeys = min(asked, pageSize)
	}
	token, _ := base64.StdEncoding.DecodeString(r.Query.Get("continuation-token"))
	if b.sorted == nil {
		b.sorted = slices.Sorted(maps.Keys(b.objects))
	}
	first, _ := slices.BinarySearch(b.sorted, max(prefix, string(token)))
	latestPrefix := ""
	for _, key := range b.sorted[first:] {
		rest, within := strings.CutPrefix(key, prefix)
		if !within {
			break
		}
		if key <= r.Query.Get("start-after") || latestPrefix != "" && strings.HasPrefix(key, latestPrefix) {
			continue
		}
		if p.KeyCount == p.MaxKeys {
			p.IsTruncated = true
			p.NextContinuationToken = base64.StdEncoding.EncodeToString([]byte(key))
			break
		}
		p.KeyCount++
		if name, _, deeper := strings.Cut(rest, delimiter); deeper && delimiter != "" {
			latestPrefix = prefix + name + delimiter
			p.CommonPrefixes = append(p.CommonPrefixes, struct{ Prefix string }{p.encode(latestPrefix)})
		} else {
			p.add(key, b.objects[key])
		}
	}
	return p
}

func (p *page) add(key string, o Object) {
	p.Contents = append(p.Contents, entry{
		Key:          p.encode(key),
		LastModified: o.Modified.UTC().Format("2006-01-02T15:04:05.000Z"),
		ETag:         o.etag,
		Size:         len(o.Data),
		StorageClass: cmp.Or(o.StorageClass, "STANDARD"),
	})
}

// encode writes a blank as + and leaves slashes, as S3 does.
func (p *page) encode(key string) string {
	if p.EncodingType != "url" {
		return key
	}
	return strings.ReplaceAll(url.QueryEscape(key), "%2F", "/")
}

func (p *page) serve(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "application/xml")
	_, _ = io.WriteString(w, xml.Header)
	_ = xml.NewEncoder(w).Encode(p) // the client may have gone
}
