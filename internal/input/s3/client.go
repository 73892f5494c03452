// Package s3 lists and reads the objects of Amazon S3, and of stores that speak its protocol.
//
// A read is of one version of an object. It gives all the bytes that were asked for, or an error.
// Errors name neither the bucket nor the key, and hold no secret.
package s3

import (
	"context"
	"crypto/tls"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	v4 "github.com/aws/aws-sdk-go-v2/aws/signer/v4"

	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/s3/awsconfig"
)

const (
	// maxIdleConnections is more than a search has requests in flight, so each finds a connection.
	maxIdleConnections = 128

	// maxHeaderBytes is far above the 8 KiB of headers that S3 stores with an object.
	maxHeaderBytes = 64 << 10

	// maxSilence is how long an answer, or its next byte, may take before the request is made again.
	maxSilence = 30 * time.Second
)

// Options configure a [Client]. All else comes from the environment and from AWS's files.
type Options struct {
	Dialer        network.Dialer // its TLS, ConnectTimeout, Retries and Reporter, which may be nil
	Anonymous     bool           // whether to look for no credentials, and sign nothing
	RequesterPays bool           // whether the user agrees to pay where a bucket asks for that
	Counters      *Counters      // may be nil
}

// Counters tell what a search has asked of the store.
type Counters struct {
	Requests atomic.Int64 // all that were sent
	Lists    atomic.Int64 // those of them that ask for a page of a listing
	Retries  atomic.Int64 // those of them that repeat or resume another
	Bytes    atomic.Int64 // of objects, as they are read
}

// A Client holds the connections and credentials for any number of buckets and goroutines.
type Client struct {
	Options
	maxSilence time.Duration
	firstPause time.Duration

	// session loads the configuration when it is first called.
	session func() (*session, error)
	loaded  atomic.Pointer[session]

	mutex   sync.Mutex
	buckets map[string]*Bucket
}

// A session is what follows from the configuration.
type session struct {
	awsconfig.Config
	transport *http.Transport
	signer    *v4.Signer
	retries   int
	clock     clock
}

// NewClient returns a client, which does nothing before its first request.
func NewClient(opts Options) *Client {
	c := &Client{Options: opts, maxSilence: maxSilence, firstPause: firstPause, buckets: make(map[string]*Bucket)}
	if c.Counters == nil {
		c.Counters = new(Counters)
	}
	c.session = sync.OnceValues(c.newSession)
	return c
}

func (c *Client) newSession() (*session, error) {
	config, err := awsconfig.Load(context.Background(), awsconfig.Options{Dialer: c.Dialer, Anonymous: c.Anonymous})
	if err != nil {
		return nil, unusable(err.Error())
	}
	s := &session{
		Config:    config,
		transport: c.Dialer.Transport(),
		signer:    v4.NewSigner(func(o *v4.SignerOptions) { o.DisableURIPathEscaping = true }),
		retries:   c.Dialer.Retries,
	}
	if config.MaxAttempts > 0 && !c.Dialer.RetriesGiven {
		s.retries = config.MaxAttempts - 1
	}
	s.transport.TLSClientConfig = config.TLS
	s.transport.TLSClientConfig.ClientSessionCache = tls.NewLRUClientSessionCache(0)
	s.transport.MaxIdleConns = maxIdleConnections
	s.transport.MaxIdleConnsPerHost = maxIdleConnections
	s.transport.MaxResponseHeaderBytes = maxHeaderBytes
	c.loaded.Store(s)
	return s, nil
}

// Close closes the connections that are kept for later requests.
func (c *Client) Close() {
	if s := c.loaded.Load(); s != nil {
		s.transport.CloseIdleConnections()
	}
}

// A Bucket makes the requests to one bucket. They share what is learnt of its region and its load.
type Bucket struct {
	client *Client
	name   string
	pacer  pacer
	warned atomic.Bool             // whether the user has been told that the store is busy
	place  atomic.Pointer[address] // nil before the first request
}

// Bucket returns the bucket of that name, which need not exist.
func (c *Client) Bucket(name string) *Bucket {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.buckets[name] == nil {
		c.buckets[name] = &Bucket{client: c, name: name, pacer: pacer{first: c.firstPause}}
	}
	return c.buckets[name]
}
