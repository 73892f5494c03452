package s3

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

// operations are the three kinds of request, each for the object "a", which holds "abc".
var operations = map[string]func(f fixture) error{
	"list": func(f fixture) error {
		_, err := f.list(Query{})
		return err
	},
	"stat": func(f fixture) error {
		_, err := f.bucket().Stat(f.Context(), "a")
		return err
	},
	"read": func(f fixture) error {
		_, err := f.read(Object{Key: "a", Size: 3, ETag: "900150983cd24fb0d6963f7d28e17f72"}, 0, 3)
		return err
	},
}

func forEachOperation(t *testing.T, test func(f fixture, operation func() error)) {
	for name, operation := range operations {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.Put("logs", "a", []byte("abc"))
			test(f, func() error { return operation(f) })
		})
	}
}

func (f fixture) writeFile(variable, text string) {
	f.check(os.WriteFile(os.Getenv(variable), []byte(text), 0o600))
}

// wantOneRequest checks that an operation needs no second attempt.
func (f fixture) wantOneRequest(operation func() error) {
	f.Helper()
	before := len(f.Requests())
	f.check(operation())
	f.wantRequests(before + 1)
}

func TestABucketInAnotherRegion(t *testing.T) {
	redirecting := func(status int, code, header, body string) s3test.Interceptor {
		return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			if s3test.SignatureIn(r.Header).Region == "eu-west-3" {
				next.ServeHTTP(w, r)
				return
			}
			w.Header().Set("X-Amz-Bucket-Region", header)
			w.WriteHeader(status)
			fmt.Fprintf(w, "<Error><Code>%s</Code><Region>%s</Region></Error>", code, body)
		}
	}
	for name, intercept := range map[string]s3test.Interceptor{
		"400":             nil,
		"400 with a body": redirecting(400, "AuthorizationHeaderMalformed", "", "eu-west-3"),
		"301":             redirecting(301, "PermanentRedirect", "eu-west-3", ""),
		"307":             redirecting(307, "TemporaryRedirect", "eu-west-3", ""),
	} {
		t.Run(name, func(t *testing.T) {
			forEachOperation(t, func(f fixture, operation func() error) {
				f.MakeBucket("logs", "eu-west-3")
				f.Intercept(intercept)
				f.check(operation())
				f.wantOneRequest(operation)
			})
		})
	}
}

func TestARedirectsAddressIsNotUsed(t *testing.T) {
	other := s3test.NewServer(t)
	for region, want := range map[string]string{"": "names no region", "a.b/c": "names no region", "eu-west-3": "in the region eu-west-3"} {
		forEachOperation(t, func(f fixture, operation func() error) {
			f.Intercept(func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
				w.Header().Set("X-Amz-Bucket-Region", region)
				http.Redirect(w, r, other.URL, http.StatusTemporaryRedirect)
			})
			f.wantError(operation(), ErrUnusable, want)
		})
	}
	if n := other.Connections(); n > 0 {
		t.Errorf("the other server has got %d connections", n)
	}
}

func TestASkewedClock(t *testing.T) {
	for _, ahead := range []time.Duration{20 * time.Minute, -50 * time.Hour} {
		forEachOperation(t, func(f fixture, operation func() error) {
			f.SetClock(ahead)
			f.check(operation())
			f.wantRequests(2)
			f.wantOneRequest(operation)
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		status int
		code   string
		kind   error
		want   string
	}{
		{403, "AccessDenied", fs.ErrPermission, "access is denied (HTTP 403 AccessDenied)"},
		{403, "SignatureDoesNotMatch", ErrUnusable, "secret key"},
		{403, "InvalidAccessKeyId", ErrUnusable, "access key"},
		{400, "ExpiredToken", ErrUnusable, "expired"},
		{403, "RequestTimeTooSkewed", ErrUnusable, "clock"},
		{400, "InvalidRequest", nil, "HTTP 400 InvalidRequest"},
		{400, s3test.AccessKey, nil, "HTTP 400 Bad Request"},
		{400, "A SECRET\x1b[0m", nil, "HTTP 400 Bad Request"},
		{400, strings.Repeat("Long", maxRefusalBytes), nil, "HTTP 400 Bad Request"},
		{403, "AccessDenied</Code><Message>SECRET is not authorized to perform: kms:Decrypt on SECRET</Message></Error>", fs.ErrPermission, "kms:Decrypt"},
	} {
		forEachOperation(t, func(f fixture, operation func() error) {
			f.Intercept(refusing(c.status, c.code))
			f.wantError(operation(), c.kind, c.want)
			if n := len(f.Requests()); n > 2 { // HEAD, and GET for the cause
				f.Errorf("%s: %d requests", c.code, n)
			}
		})
	}
}

func TestPassingFaultsAreRetried(t *testing.T) {
	hangingUp := func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }
	for want, intercept := range map[string]s3test.Interceptor{
		"the store is busy (HTTP 503": refusing(503, "SlowDown"),
		"the store is busy (HTTP 429": refusing(429, "TooManyRequests"),
		"HTTP 500":                    refusing(500, "InternalError"),
		"closed early":                hangingUp,
	} {
		forEachOperation(t, func(f fixture, operation func() error) {
			f.Intercept(intercept)
			f.wantError(operation(), nil, want)
			f.wantRequests(4)
			f.interceptNext(3, intercept)
			f.check(operation())
		})
	}
}

func TestTheNumberOfAttempts(t *testing.T) {
	const notGiven = -1
	for _, c := range []struct {
		variable      string
		retries, want int
	}{{"", 0, 1}, {"1", notGiven, 1}, {"6", notGiven, 6}, {"6", 1, 2}, {"6", 3, 4}} {
		f := newFixture(t)
		t.Setenv("AWS_MAX_ATTEMPTS", c.variable)
		if c.retries != notGiven {
			f.client.Dialer.Retries = c.retries
			f.client.Dialer.RetriesGiven = true
		}
		f.Intercept(refusing(503, "SlowDown"))
		f.wantError(operations["list"](f), nil, "busy")
		f.wantRequests(c.want)
	}
}

func TestThrottlingUsesNoRetryWhileOthersAreServed(t *testing.T) {
	f := newFixture(t)
	o := f.put([]byte("abc"))
	var refused atomic.Int64
	f.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if !s3test.Parse(r).IsList() || refused.Add(1) > 2*spareAttempts {
			next.ServeHTTP(w, r)
			return
		}
		if _, err := f.read(o, 0, 1); err != nil {
			t.Error(err)
		}
		s3test.Refuse(w, r, 503, "SlowDown")
	})
	f.check(operations["list"](f))
}

func TestThrottlingHoldsBackOnlyTheRefusedCall(t *testing.T) {
	f := newFixture(t)
	o := f.put([]byte("abc"))
	f.Intercept(refusing(503, "SlowDown"))
	_, err := f.read(o, 0, 1)
	f.wantError(err, nil, "busy")
	f.wantRequests(1 + spareAttempts + 4)
	if left, err := f.bucket().pacer.left(); left > 0 || err != nil {
		t.Errorf("other requests wait for %v, or fail with %v", left, err)
	}
}

func TestAllRequestsHeedRetryAfter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := pacer{first: firstPause}
		for asked, want := range map[time.Duration]time.Duration{7 * time.Second: 7 * time.Second, time.Hour: longestRetryAfter} {
			start := time.Now()
			p.holdBack(asked)
			p.holdBack(0)
			if err := p.wait(t.Context()); err != nil || time.Since(start) < want || time.Since(start) > want+firstPause {
				t.Errorf("Retry-After %v: a wait of %v, %v", asked, time.Since(start), err)
			}
		}
	})
}

func TestAnOutageStopsRequestsForAWhile(t *testing.T) {
	for _, c := range []struct {
		status int
		code   string
		stops  bool
	}{{400, "ExpiredToken", true}, {500, "InternalError", true}, {403, "AccessDenied", false}, {403, "SignatureDoesNotMatch", false}} {
		f := newFixture(t)
		f.client.Dialer.Retries = 0
		f.Intercept(refusing(c.status, c.code))
		for range failuresOfOutage {
			f.wantError(operations["list"](f), nil, c.code)
		}
		f.Intercept(nil)
		if c.stops {
			f.wantError(operations["list"](f), ErrUnusable, c.code)
			f.wantRequests(failuresOfOutage)
			f.bucket().pacer.failedAt = time.Now().Add(-outageLength)
		}
		f.check(operations["list"](f))
	}
}

func TestExpiredKeysAreReplaced(t *testing.T) {
	forEachOperation(t, func(f fixture, operation func() error) {
		use := func(k s3test.Keys) {
			f.Accept(k)
			f.writeFile("AWS_SHARED_CREDENTIALS_FILE",
				fmt.Sprintf("[default]\naws_access_key_id=%s\naws_secret_access_key=%s\naws_session_token=%s\n", k.Access, k.Secret, k.Token))
		}
		f.T.Setenv("AWS_ACCESS_KEY_ID", "")
		first := s3test.Keys{Access: "FIRSTSECRET", Secret: "SECRET1", Token: "SECRETTOKEN1"}
		use(first)
		f.check(operation())

		first.Expired = true
		f.Accept(first)
		second := s3test.Keys{Access: "SECONDSECRET", Secret: "SECRET2", Token: "SECRETTOKEN2"}
		use(second)
		var all sync.WaitGroup
		for range 8 {
			all.Go(func() {
				if err := operation(); err != nil {
					f.Error(err)
				}
			})
		}
		all.Wait()

		second.Expired = true
		use(second)
		f.wantError(operation(), ErrUnusable, "the credentials have expired")
	})
}

func TestRequesterPays(t *testing.T) {
	forEachOperation(t, func(f fixture, operation func() error) {
		f.Configure("logs", s3test.Settings{RequesterPays: true})
		f.wantError(operation(), fs.ErrPermission, "denied")
		f.client.RequesterPays = true
		f.check(operation())
	})
}

func TestAPublicBucketNeedsNoCredentials(t *testing.T) {
	forEachOperation(t, func(f fixture, operation func() error) {
		f.T.Setenv("AWS_ACCESS_KEY_ID", "")
		f.writeFile("AWS_CONFIG_FILE", "[default]\ncredential_process = false\n")
		f.client.Anonymous = true
		f.wantError(operation(), fs.ErrPermission, "without credentials")
		f.Configure("logs", s3test.Settings{Public: true})
		f.check(operation())
	})
}

func TestNoRequestIsMadeWithoutCredentials(t *testing.T) {
	forEachOperation(t, func(f fixture, operation func() error) {
		f.T.Setenv("AWS_ACCESS_KEY_ID", "")
		f.wantError(operation(), ErrUnusable, "--no-sign-request")
		f.wantRequests(0)
	})
}

func TestCertificates(t *testing.T) {
	server := s3test.NewTLSServer(t)
	roots := x509.NewCertPool()
	roots.AddCert(server.Certificate())
	bundle := filepath.Join(t.TempDir(), "bundle.pem")
	if err := os.WriteFile(bundle, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, trust := range []func(f fixture){
		func(f fixture) { f.client.Dialer.TLS = &tls.Config{RootCAs: roots} },
		func(f fixture) { f.client.Dialer.TLS = &tls.Config{InsecureSkipVerify: true} },
		func(f fixture) { f.writeFile("AWS_CONFIG_FILE", "[default]\nca_bundle = "+bundle+"\n") },
		func(f fixture) {
			f.writeFile("AWS_CONFIG_FILE", "")
			t.Setenv("AWS_CA_BUNDLE", bundle)
		},
	} {
		f := fixtureOf(t, server)
		trust(f)
		f.check(operations["list"](f))
	}

	f := fixtureOf(t, server)
	f.client.Dialer.TLS = &tls.Config{RootCAs: x509.NewCertPool()}
	t.Setenv("AWS_ENDPOINT_URL", strings.Replace(server.URL, "://", "://user:SECRET@", 1))
	f.wantError(operations["list"](f), ErrUnusable, "--cacert")
	if n := f.client.Counters.Requests.Load(); n != 1 {
		t.Errorf("%d attempts", n)
	}
}

// The store is its own proxy here, so the name of the host is never resolved.
func TestABucketInTheHostNameThroughAProxy(t *testing.T) {
	forEachOperation(t, func(f fixture, operation func() error) {
		proxy, _ := url.Parse(f.URL)
		proxy.User = url.UserPassword("user", "SECRET")
		f.T.Setenv("AWS_ENDPOINT_URL", "http://localhost:"+proxy.Port())
		f.writeFile("AWS_CONFIG_FILE", "[default]\ns3 =\n  addressing_style = virtual\n")
		s, err := f.client.session()
		f.check(err)
		s.transport.Proxy = http.ProxyURL(proxy)
		f.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			if r.URL.Hostname() != "logs.localhost" || r.Header.Get("Proxy-Authorization") == "" {
				f.Errorf("the proxy is asked for %v", r.URL)
			}
			next.ServeHTTP(w, r)
		})
		f.check(operation())
		f.Intercept(refusing(http.StatusProxyAuthRequired, ""))
		f.wantError(operation(), ErrUnusable, "proxy")
	})
}
