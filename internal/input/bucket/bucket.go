// Package bucket makes a tree of the objects in a bucket, and a file of each object. Package s3 makes the requests.
//
//	URL ─ lookup ─ scan ─ tree ─┐  in the order of a walk
//	                            └─ queue ─ object ─ spans
//
// A lookup tells whether a URL is an object or a prefix. A scan lists a prefix in the store's order, and leaves out
// what the filter does. A tree puts that into the order of a walk.
//
// The queue requests the next objects before their turn. An object requests the spans that it expects to be read next.
// An answer stays in its connection until its bytes are nearly needed, so that many requests take little memory.
package bucket

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/s3"
	"github.com/sgrep/sgrep/internal/input/source"
)

// A URL is that of an object or a prefix: s3://bucket/key.
type URL string

// IsURL reports whether an operand is meant as one.
func IsURL(operand string) bool { return s3.IsURL(operand) }

// Info implements [source.Source].
func (u URL) Info() source.Info {
	name := s3.Redact(string(u))
	claim := conflict.Claim{Option: "a bucket", Denies: conflict.LocalFiles | conflict.OwnWaits}
	return source.Info{Name: name, How: "an object or a prefix in a bucket; each object is searched like a file", Claim: claim}
}

// AddTo implements [source.Source].
func (u URL) AddTo(l *source.Listing) { l.AddStored(string(u)) }

// Options say on whose behalf requests are made.
type Options struct {
	Anonymous     bool // they are not signed, as for a public bucket
	RequesterPays bool // they accept the charges of a bucket that asks for that
}

// A Store is all buckets, during one run. It implements [source.Store].
type Store struct {
	client  *s3.Client
	threads int

	queue    queue
	pages    pagePool
	fetching sync.WaitGroup

	lookups  atomic.Int32 // that are under way
	queued   atomic.Int64 // the objects that have been
	unclosed atomic.Int32 // those that are queued or open
	open     atomic.Int32 // those that are open
	objects  atomic.Int64 // those that have been opened
	counted  s3.Counters
}

// NewStore returns a store for a search on so many threads. It does nothing until it is asked about a URL.
func NewStore(opts Options, dialer network.Dialer, threads int) *Store {
	s := &Store{threads: threads}
	s.client = s3.NewClient(s3.Options{Dialer: dialer, Anonymous: opts.Anonymous, RequesterPays: opts.RequesterPays, Counters: &s.counted})
	return s
}

// Has implements [source.Store].
func (*Store) Has(name string) bool { return IsURL(name) }

// Queue implements [source.Store].
func (s *Store) Queue(ctx context.Context, file *source.StoredFile, access source.Access) source.Content {
	at, _ := s3.ParseURL(file.Name) // which the listing has made
	version := s3.Object{Key: at.Key, Size: file.Size, Modified: file.Changed, ETag: file.Version}
	o := newObject(ctx, s, s.client.Bucket(at.Bucket), version, access)
	s.unclosed.Add(1)
	if access != source.NoAccess {
		s.queue.add(o)
	}
	return o
}

// memoryOfObject returns what one may hold. If no other is open or queued, it has the shares of up to eight threads.
func (s *Store) memoryOfObject() int64 {
	if s.unclosed.Load() > 1 {
		return budget.Fetched
	}
	return budget.Fetched * int64(min(max(s.threads, budget.Threads), 8))
}

// Close ends all connections. The contexts of all files must have ended.
func (s *Store) Close() {
	s.fetching.Wait()
	s.pages.close()
	s.client.Close()
}

// Traffic is what a store charges for.
type Traffic struct {
	Objects  int64 // that have been opened
	Requests int64 // of all kinds
	Listings int64 // the requests for a page of a listing
	Retries  int64 // the requests that repeat one
	Bytes    int64 // of objects, as far as they have been taken from their connections
}

// Traffic returns that so far.
func (s *Store) Traffic() Traffic {
	c := &s.counted
	return Traffic{Objects: s.objects.Load(), Requests: c.Requests.Load(), Listings: c.Lists.Load(), Retries: c.Retries.Load(), Bytes: c.Bytes.Load()}
}
