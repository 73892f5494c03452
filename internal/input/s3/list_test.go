package s3

import (
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

func keysOf(page Page) (keys []string) {
	for _, o := range page.Objects {
		keys = append(keys, o.Key)
	}
	return keys
}

func TestListing(t *testing.T) {
	f := newFixture(t)
	for _, key := range []string{"a", "b-1", "b/", "b/1", "b/2/x", "b/2/y", "b/3", "c/1"} {
		f.Put("logs", key, []byte(key))
	}
	for _, c := range []struct {
		query          Query
		keys, prefixes string
	}{
		{Query{}, "a b-1 b/ b/1 b/2/x b/2/y b/3 c/1", ""},
		{Query{Delimited: true}, "a b-1", "b/ c/"},
		{Query{Prefix: "b/", Delimited: true}, "b/ b/1 b/3", "b/2/"},
		{Query{Prefix: "b", Delimited: true}, "b-1", "b/"},
		{Query{Prefix: "b/", After: "b/2/x"}, "b/2/y b/3", ""},
		{Query{Prefix: "none/"}, "", ""},
	} {
		for _, c.query.PageSize = range []int{0, 1, 2} {
			got, err := f.list(c.query)
			if err != nil || !got.Last || strings.Join(keysOf(got), " ") != c.keys || strings.Join(got.Prefixes, " ") != c.prefixes {
				t.Errorf("%+v: got %+v, %v", c.query, got, err)
			}
		}
	}
}

func TestAPageIsRequestedOnlyWhenItIsWanted(t *testing.T) {
	f := newFixture(t)
	f.Put("logs", "a", nil)
	f.Put("logs", "b", nil)
	for _, err := range f.bucket().List(t.Context(), Query{PageSize: 1}) {
		f.check(err)
		break
	}
	f.wantRequests(1)
}

func TestAListingAndStatAgree(t *testing.T) {
	f := newFixture(t)
	modified := time.Date(2024, 2, 29, 12, 0, 1, 0, time.UTC)
	f.PutObject("logs", "a", s3test.Object{Data: []byte("abc"), Modified: modified.Add(700 * time.Millisecond)})
	want := Object{Key: "a", Size: 3, Modified: modified, ETag: "900150983cd24fb0d6963f7d28e17f72"} // RFC 1321
	page, err := f.list(Query{})
	f.check(err)
	if got := f.stat("a"); got != want || !reflect.DeepEqual(page.Objects, []Object{want}) {
		t.Errorf("got %+v and %+v, want %+v", got, page.Objects, want)
	}
}

func TestOddKeys(t *testing.T) {
	keys := []string{
		" lead", "trail ", "two  blanks", "a+b", "100%", "%41", "a%2Fb", "../up", "a/../b", "./x", "..", "a//b", "/root", "dir/",
		"q?x=1&y#z", `<a href="x">&amp;'`, "tab\t", "line\n", "cr\r\n", "größe/日本語😀", `back\slash`, "~*!$(),;:=@[]",
	}
	for name, heeded := range map[string]bool{"encoded": true, "the store ignores encoding-type": false} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			keys := slices.Clone(keys)
			if heeded {
				keys = append(keys, "\x01\x1b[0m\x7f", "not UTF-8 \xff")
			} else {
				f.Configure("logs", s3test.Settings{Public: true})
				f.client.Anonymous = true
				f.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
					r.URL.RawQuery = strings.Replace(r.URL.RawQuery, "encoding-type=url", "", 1)
					next.ServeHTTP(w, r)
				})
			}
			slices.Sort(keys)
			for _, key := range keys {
				f.Put("logs", key, []byte(key))
			}
			page, err := f.list(Query{PageSize: 5})
			if err != nil || !slices.Equal(keysOf(page), keys) {
				t.Fatalf("got %q, %v", keysOf(page), err)
			}
			for _, o := range page.Objects {
				data, err := f.read(o, 0, o.Size)
				if err != nil || string(data) != o.Key || f.stat(o.Key) != o {
					t.Errorf("%q: got %q, %v", o.Key, data, err)
				}
				below, err := f.list(Query{Prefix: o.Key})
				if err != nil || !slices.Contains(below.Objects, o) {
					t.Errorf("%q as a prefix: got %q, %v", o.Key, keysOf(below), err)
				}
			}
		})
	}
}

func listingOf(inside string) string { return "<ListBucketResult>" + inside + "</ListBucketResult>" }

func truncated(token string) string {
	return "<IsTruncated>true</IsTruncated><NextContinuationToken>" + token + "</NextContinuationToken>"
}

func entryOf(key string) string { return "<Contents><Key>" + key + "</Key><Size>1</Size></Contents>" }

// servingPages answers each continuation token with its page.
func servingPages(pages map[string]string) s3test.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		fmt.Fprint(w, listingOf(pages[r.URL.Query().Get("continuation-token")]))
	}
}

func TestAnEmptyPageNeedNotBeTheLast(t *testing.T) {
	f := newFixture(t)
	f.Intercept(servingPages(map[string]string{
		"":       truncated("1+/ ="),
		"1+/ =":  entryOf("a") + truncated("second"),
		"second": truncated("third"),
		"third":  entryOf("b&#x1;\x02") + "<IsTruncated>false</IsTruncated>",
	}))
	var got [][]string
	for page, err := range f.bucket().List(t.Context(), Query{}) {
		f.check(err)
		got = append(got, keysOf(page))
	}
	if want := [][]string{{"a"}, {"b\x01\x02"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if lists := f.client.Counters.Lists.Load(); lists != 4 || f.client.Counters.Retries.Load() != 0 {
		t.Errorf("counted %d listings and %d retries", lists, f.client.Counters.Retries.Load())
	}
}

func TestFaultyListings(t *testing.T) {
	for _, c := range []struct {
		name      string
		intercept s3test.Interceptor
		want      string
	}{
		{"no token", answering(listingOf(entryOf("p/a") + "<IsTruncated>true</IsTruncated>")), "no way to go on"},
		{"the same token", answering(listingOf(truncated("x"))), "circle"},
		{"a circle", servingPages(map[string]string{"": truncated("a"), "a": truncated("b"), "b": truncated("c"), "c": truncated("d"), "d": truncated("b")}), "circle"},
		{"a web page", answering("<!doctype html><html><body>SECRET</body></html>"), "not a listing"},
		{"text", answering("SECRET"), "breaks off"},
		{"nothing", answering(""), "breaks off"},
		{"cut short", answering("<ListBucketResult>" + entryOf("p/a")), "breaks off"},
		{"an error with status 200", answering("<Error><Code>InternalError</Code></Error>"), "in place of the listing"},
		{"no size", answering(listingOf("<Contents><Key>p/a</Key></Contents>")), "not valid"},
		{"a negative size", answering(listingOf("<Contents><Key>p/a</Key><Size>-1</Size></Contents>")), "not valid"},
		{"a bad escape", answering(listingOf(entryOf("p/%zz") + "<EncodingType>url</EncodingType>")), "not valid"},
		{"a long key", answering(listingOf(entryOf(strings.Repeat("p/", 10000)))), "not valid"},
		{"another prefix", answering(listingOf(entryOf("q/a"))), "do not start with the prefix"},
		{"too many keys", answering(listingOf(strings.Repeat(entryOf("p/a"), maxListingEntries+1))), "too large"},
		{"too many bytes", answering(listingOf(strings.Repeat("<a>"+strings.Repeat(" ", 8000)+"</a>", 1100))), "too large"},
		{"no bucket", refusing(http.StatusNotFound, "NoSuchBucket"), "no such bucket"},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := newFixture(t)
			f.Intercept(c.intercept)
			_, err := f.list(Query{Prefix: "p/"})
			f.wantError(err, nil, c.want)
		})
	}
}

func TestABrokenPageIsRequestedAgain(t *testing.T) {
	f := newFixture(t)
	f.Put("logs", "a", nil)
	f.interceptNext(2, answering("<ListBucketResult>"+entryOf("a")))
	page, err := f.list(Query{})
	if err != nil || !slices.Equal(keysOf(page), []string{"a"}) {
		t.Errorf("got %q, %v", keysOf(page), err)
	}
	f.wantRequests(3)
}
