// Package s3test is a store for tests, which serves objects from memory on loopback.
//
// It follows S3's documentation of ListObjectsV2, HeadObject and GetObject, and shares no code with
// the client: it checks signatures by itself.
package s3test

import (
	"io"
	"log"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// The keys that a server accepts at first, and the region of its buckets.
const (
	AccessKey = "AKIDMADEFORTESTS"
	SecretKey = "secret/made+for+tests"
	Region    = "us-east-1"
)

// A Server is a store. Its methods may be called while it serves.
type Server struct {
	*httptest.Server
	home string

	mutex       sync.Mutex
	buckets     map[string]*bucket
	keys        map[string]Keys
	pageSize    int
	clockAhead  time.Duration
	interceptor Interceptor
	requests    []Request
	connections int
}

// An Interceptor gets each request in place of the store, which is next.
type Interceptor func(w http.ResponseWriter, r *http.Request, next http.Handler)

// A Request is one that the server has got.
type Request struct {
	Method, Bucket, Key string
	Query               url.Values
	Header              http.Header
}

// IsList reports whether it asks for a page of a listing.
func (r Request) IsList() bool { return r.Method == http.MethodGet && r.Key == "" }

// NewServer returns a server that listens until the test ends.
func NewServer(t testing.TB) *Server { return newServer(t, (*httptest.Server).Start) }

// NewTLSServer is NewServer with a certificate of its own making.
func NewTLSServer(t testing.TB) *Server { return newServer(t, (*httptest.Server).StartTLS) }

func newServer(t testing.TB, start func(*httptest.Server)) *Server {
	s := &Server{home: t.TempDir(), buckets: make(map[string]*bucket), keys: make(map[string]Keys), pageSize: 1000}
	s.Accept(Keys{Access: AccessKey, Secret: SecretKey})
	s.Server = httptest.NewUnstartedServer(http.HandlerFunc(s.receive))
	s.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			s.change(func() { s.connections++ })
		}
	}
	s.Config.ErrorLog = log.New(io.Discard, "", 0) // tests break connections on purpose
	start(s.Server)
	t.Cleanup(func() {
		s.CloseClientConnections()
		s.Close()
	})
	return s
}

// Env returns variables that point a client at the server and at files of its own, and keep it from
// any other address. Those for AWS and for proxies that this process has are set to nothing.
func (s *Server) Env() (env []string) {
	values := make(map[string]string)
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") || strings.HasSuffix(strings.ToUpper(name), "_PROXY") {
			values[name] = ""
		}
	}
	maps.Copy(values, map[string]string{
		"AWS_ENDPOINT_URL":            s.URL,
		"AWS_EC2_METADATA_DISABLED":   "true",
		"AWS_ACCESS_KEY_ID":           AccessKey,
		"AWS_SECRET_ACCESS_KEY":       SecretKey,
		"AWS_REGION":                  Region,
		"AWS_CONFIG_FILE":             filepath.Join(s.home, "config"),
		"AWS_SHARED_CREDENTIALS_FILE": filepath.Join(s.home, "credentials"),
		"HOME":                        s.home,
		"USERPROFILE":                 s.home,
	})
	for _, name := range slices.Sorted(maps.Keys(values)) {
		env = append(env, name+"="+values[name])
	}
	return env
}

// Setenv sets the variables of Env until the test ends.
func (s *Server) Setenv(t testing.TB) {
	for _, variable := range s.Env() {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, value)
	}
}

func (s *Server) change(f func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	f()
}

// SetPageSize sets the most entries that a page of a listing has.
func (s *Server) SetPageSize(n int) { s.change(func() { s.pageSize = n }) }

// SetClock puts the server's clock ahead of the machine's.
func (s *Server) SetClock(ahead time.Duration) { s.change(func() { s.clockAhead = ahead }) }

// Intercept sets the interceptor, or with nil removes it.
func (s *Server) Intercept(i Interceptor) { s.change(func() { s.interceptor = i }) }

// Requests returns the requests so far, in the order of their arrival.
func (s *Server) Requests() (requests []Request) {
	s.change(func() { requests = slices.Clone(s.requests) })
	return requests
}

// Connections returns how many have been made.
func (s *Server) Connections() (n int) {
	s.change(func() { n = s.connections })
	return n
}

// Parse returns what a request asks for. The bucket is in the path, unless the host is BUCKET.localhost.
func Parse(r *http.Request) Request {
	request := Request{Method: r.Method, Query: r.URL.Query(), Header: r.Header.Clone()}
	path := strings.TrimPrefix(r.URL.Path, "/")
	if name, _, inHost := strings.Cut(r.Host, ".localhost"); inHost {
		path = name + "/" + path
	}
	request.Bucket, request.Key, _ = strings.Cut(path, "/")
	return request
}

func (s *Server) receive(w http.ResponseWriter, r *http.Request) {
	var intercept Interceptor
	s.change(func() {
		s.requests = append(s.requests, Parse(r))
		intercept = s.interceptor
	})
	if intercept == nil {
		s.serve(w, r)
		return
	}
	intercept(w, r, http.HandlerFunc(s.serve))
}
