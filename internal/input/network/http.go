package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
)

const maxRedirects = 10

// Transport returns a new transport for HTTP/1.1 with the dialer's certificates and limits. It
// leaves bodies encoded: ranges count the bytes as they were sent.
func (d *Dialer) Transport() *http.Transport {
	return &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: d.ConnectTimeout}).DialContext,
		TLSClientConfig:     d.TLS.Clone(),
		TLSHandshakeTimeout: d.ConnectTimeout,
		DisableCompression:  true,
	}
}

// client returns a client for one input. It keeps no connection for later.
func (d *Dialer) client() *http.Client {
	transport := d.Transport()
	transport.ForceAttemptHTTP2 = true
	transport.DisableKeepAlives = true
	return &http.Client{Transport: transport, CheckRedirect: d.redirect}
}

// redirect prepares the request that follows a redirect. What the user has given for the first
// server goes to that one, and to no other.
func (d *Dialer) redirect(next *http.Request, via []*http.Request) error {
	if len(via) > maxRedirects {
		return finalError{fmt.Errorf("more than %d redirects", maxRedirects)}
	}
	next.Header.Del("Referer") // it would carry the query
	first := via[0]
	if !sameServer(first.URL, next.URL) {
		next.Host = ""
		for name := range d.Header {
			next.Header.Del(name)
		}
		return nil
	}
	next.Host = d.Header.Get("Host")
	next.URL.User = cmp.Or(next.URL.User, first.URL.User)
	return nil
}

// sameServer reports whether what was meant for one URL may go to another: it has
// the same scheme, host and port, or is the same host's move to HTTPS.
func sameServer(from, to *url.URL) bool {
	same := from.Scheme == to.Scheme && portOf(from) == portOf(to)
	upgrade := from.Scheme == "http" && portOf(from) == "80" && to.Scheme == "https" && portOf(to) == "443"
	return strings.EqualFold(from.Hostname(), to.Hostname()) && (same || upgrade)
}

func portOf(u *url.URL) string {
	if u.Scheme == "https" {
		return cmp.Or(u.Port(), "443")
	}
	return cmp.Or(u.Port(), "80")
}

func (d *Dialer) download(ctx context.Context, u *url.URL, in input.Input) (input.Input, error) {
	if len(d.Send) > 0 {
		return in, errors.New("--send is for sockets; to add to an HTTP request, use --header")
	}
	t := &transfer{Dialer: d, ctx: ctx, name: in.Name, url: u, client: d.client()}
	first, err := t.getFirst() //nolint:bodyclose // the transfer closes it
	if err != nil {
		return in, err
	}
	t.first = first
	t.body = first.Body
	if first.StatusCode == http.StatusPartialContent && d.Header.Get("Range") == "" {
		t.Close()
		return in, errors.New("the server sends a range that was not asked for")
	}
	if first.ContentLength >= 0 || first.Header.Get("Etag") != "" || first.Header.Get("Last-Modified") != "" {
		in.Unfinished = func() bool { return true } // until it gives io.EOF
	}
	in.Encoding = d.declaredEncoding(in.Name, first.Header)
	codings := CodingsOf(first.Header)
	if len(codings) == 0 {
		in.Size = first.ContentLength
	}
	in.ReadCloser, err = decodeBody(t, codings)
	if err != nil {
		t.Close()
	}
	return in, err
}

// get makes a request, and returns a response only if it has a status of 2xx.
func (t *transfer) get(extra http.Header) (*http.Response, error) {
	request, err := http.NewRequestWithContext(t.ctx, http.MethodGet, t.url.String(), http.NoBody)
	if err != nil {
		return nil, RootCause(err)
	}
	request.Header = http.Header{"Accept-Encoding": {"gzip"}, "User-Agent": {"sgrep"}}
	for _, header := range []http.Header{t.Header, extra} {
		for name, values := range header {
			request.Header[name] = values
		}
	}
	request.Host = t.Header.Get("Host")
	response, err := t.client.Do(request)
	if err != nil {
		return nil, RootCause(err)
	}
	if response.StatusCode/100 != 2 {
		response.Body.Close()
		return nil, statusError(response)
	}
	return response, nil
}

// getFirst makes the first request, and again while the server is busy.
func (t *transfer) getFirst() (*http.Response, error) {
	for attempts := 0; ; attempts++ {
		response, err := t.get(nil)
		if _, busy := errors.AsType[busyError](err); !busy || attempts == t.Retries {
			return response, err
		}
		if err := t.waitOut(err); err != nil {
			return nil, err
		}
	}
}

// declaredEncoding returns the encoding that a response names, or nil. ASCII is left alone, as
// it is UTF-8 too.
func (d *Dialer) declaredEncoding(name string, header http.Header) encoding.Encoding {
	label := ""
	for parameter := range strings.SplitSeq(strings.ToLower(header.Get("Content-Type")), ";") { // package mime minds any fault
		if value, ok := strings.CutPrefix(strings.TrimSpace(parameter), "charset="); ok {
			label = cmp.Or(label, strings.Trim(value, `"'`))
		}
	}
	if slices.Contains([]string{"", "us-ascii", "ascii", "binary"}, label) {
		return nil
	}
	found, err := decode.Lookup(label)
	if err != nil {
		d.Reporter.Notice(name, fmt.Sprintf("the server names the character set %.40q, which is not known", label))
	}
	return found
}
