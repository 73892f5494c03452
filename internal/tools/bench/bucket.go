//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sgrep/sgrep/internal/tools/minio"
)

// The corpora in a bucket. One text, of a quarter of the generated size, is both the large object and the small ones.
const (
	smallObjects corpus = "a thousand gzip objects"
	largeObject  corpus = "one large object"
	allObjects   corpus = smallObjects + " and " + largeObject
)

const (
	benchBucket  = "bench"
	objectCount  = 1000
	requestDelay = 30 * time.Millisecond
)

// bucketContests are beside a download of all objects and a search of those.
func bucketContests() []contest {
	const rival = `s5cmd --log error cp "$1*" "$COPY/" && exec rg --no-config -uuu -znI denied "$COPY"`
	l := contestList{table: buckets}
	add := func(c corpus, target float64) {
		added := l.add(fmt.Sprintf("%v for each request", requestDelay), target, c, 0, rival, "-rnh", "denied")
		added.needs = append(added.needs, "s5cmd", "minio")
	}
	add(allObjects, 0.70)
	add(smallObjects, 0)
	add(largeObject, 0)
	return l.contests
}

// A servedBucket is a corpus in a real store on loopback, behind a relay.
type servedBucket struct {
	dir    string
	server *minio.Server
	relay  *relay
}

func serveBucket(program string, c corpus, store *corpusStore) (_ *servedBucket, err error) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") { // the user's must not count
			os.Unsetenv(name)
		}
	}
	b := new(servedBucket)
	b.dir, err = os.MkdirTemp(store.dir, "bucket")
	if err != nil {
		return nil, err
	}
	b.server, err = minio.Start(program, b.dir)
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(b.dir))
	}
	b.relay, err = startRelay(strings.TrimPrefix(b.server.URL, "http://"), requestDelay)
	if err == nil {
		err = b.fill(c, store)
	}
	if err != nil {
		return nil, errors.Join(err, b.close())
	}
	return b, nil
}

func (b *servedBucket) fill(c corpus, store *corpusStore) error {
	path, err := store.realPath(tracedLogs, store.size/4)
	if err != nil {
		return err
	}
	text, err := os.ReadFile(path)
	if err := errors.Join(err, b.server.MakeBucket(benchBucket)); err != nil {
		return err
	}
	var uploads errgroup.Group
	uploads.SetLimit(4)
	if c != smallObjects {
		uploads.Go(func() error { return b.server.Put(benchBucket, "whole.log", text) })
	}
	if c == largeObject {
		return uploads.Wait()
	}
	lines := slices.Collect(bytes.Lines(text))
	for i := range objectCount {
		part := lines[i*len(lines)/objectCount : (i+1)*len(lines)/objectCount]
		key := fmt.Sprintf("2026/03/%02d/web-%04d.log.gz", 1+i/100, i)
		uploads.Go(func() error { return b.server.Put(benchBucket, key, gzipOf(bytes.Join(part, nil))) })
	}
	return uploads.Wait()
}

func gzipOf(text []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(text) // a buffer takes all
	_ = w.Close()
	return packed.Bytes()
}

// lead points the tools at the relay, and returns a store in which the corpus is the bucket. The rival's copy is
// removed before each run, which is not timed.
func (b *servedBucket) lead(c corpus, ours, rival *tool) *corpusStore {
	endpoint, copied := "http://"+b.relay.Addr().String(), filepath.Join(b.dir, "copy")
	env := append(b.server.Env(), "AWS_ENDPOINT_URL="+endpoint, "S3_ENDPOINT_URL="+endpoint, "COPY="+copied)
	ours.env = slices.Concat(ours.env, env)
	rival.env = slices.Concat(rival.env, env)
	rival.prepare = func() error { return os.RemoveAll(copied) }
	return &corpusStore{given: map[corpus]string{c: "s3://" + benchBucket + "/"}}
}

func (b *servedBucket) close() error {
	if b.relay != nil {
		b.relay.Close()
	}
	b.server.Stop()
	return os.RemoveAll(b.dir)
}
