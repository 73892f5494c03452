//go:build unix

package main

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

func TestObjectsThatFailForOneCauseAreNamedAsRanges(t *testing.T) {
	t.Parallel()
	server := manyObjects(t, 20)
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if key := s3test.Parse(r).Key; key > "part0000" && key != "part0003" {
			s3test.Refuse(w, r, http.StatusBadRequest, "ExpiredToken")
			return
		}
		next.ServeHTTP(w, r)
	})
	want := outcome{stdout: "line 0\nline 3\n", status: 2}
	for _, start := range []string{"1:", "2:", "4:", "5: none of the 15 objects from this one to s3://logs/part0019 was searched:"} {
		want.stderr += "sgrep: s3://logs/part000" + start + " the credentials have expired (HTTP 400 ExpiredToken)\n"
	}
	if got := outcomeOf(withStore(t, server.Env(), "-rh", "line", "s3://logs")); got != want {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestRetriesComeBeforeTheSettingsOfAWS(t *testing.T) {
	t.Parallel()
	server := manyObjects(t, 1)
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if len(server.Requests()) == 1 {
			panic(http.ErrAbortHandler)
		}
		next.ServeHTTP(w, r)
	})
	got := outcomeOf(withStore(t, append(server.Env(), "AWS_MAX_ATTEMPTS=1"), "--retries=3", "-rh", "line", "s3://logs"))
	if got != (outcome{stdout: "line 0\n"}) {
		t.Errorf("got %v", got)
	}
}

func TestContentEncodingsWithoutASignature(t *testing.T) {
	t.Parallel()
	var text string
	for i := range 100 {
		text += fmt.Sprintln("line", i)
	}
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	fmt.Fprint(packer, text)
	packer.Close()
	server := s3test.NewServer(t)
	server.PutObject("logs", "deflated", s3test.Object{Data: packed.Bytes(), ContentEncoding: "aws-chunked, Deflate"})
	server.PutObject("logs", "plain", s3test.Object{Data: []byte(text), ContentEncoding: "UTF-8"})
	server.PutObject("logs", "brotli", s3test.Object{Data: []byte{0x0b, 0x00, 0x80, 'a', 0x03}, ContentEncoding: "br"})
	search := func(args ...string) outcome { return outcomeOf(withStore(t, server.Env(), args...)) }
	for _, url := range []string{"s3://logs/deflated", "s3://logs/plain"} {
		if got := search("line", url); got != (outcome{stdout: text}) {
			t.Errorf("%s: got %v", url, got)
		}
		if got := search("--shard=1/2", "line", url).stdout + search("--shard=2/2", "line", url).stdout; got != text {
			t.Errorf("%s, in shards: got %q", url, got)
		}
	}
	if got := search("line", "s3://logs/brotli"); got.status != 2 || !strings.Contains(got.stderr, "Brotli") {
		t.Errorf("got %v", got)
	}
}
