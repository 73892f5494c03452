package s3test

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
)

// Keys are credentials that the server knows.
type Keys struct {
	Access, Secret string
	Token          string // for temporary ones
	Expired        bool
}

// Accept adds keys, or replaces those with the same access key.
func (s *Server) Accept(k Keys) { s.change(func() { s.keys[k.Access] = k }) }

// A Signature is the Authorization header of Signature Version 4.
type Signature struct {
	AccessKey, Region string

	scope   string // as 20240131/us-east-1/s3/aws4_request
	headers []string
	value   string
}

// SignatureIn returns the zero Signature if a request has none.
func SignatureIn(header http.Header) (s Signature) {
	for field := range strings.SplitSeq(strings.TrimPrefix(header.Get("Authorization"), "AWS4-HMAC-SHA256 "), ",") {
		switch name, value, _ := strings.Cut(strings.TrimSpace(field), "="); name {
		case "Credential":
			s.AccessKey, s.scope, _ = strings.Cut(value, "/")
			_, rest, _ := strings.Cut(s.scope, "/")
			s.Region, _, _ = strings.Cut(rest, "/")
		case "SignedHeaders":
			s.headers = strings.Split(value, ";")
		case "Signature":
			s.value = value
		}
	}
	return s
}

// authorize returns the refusal of a request, or nil.
func (s *Server) authorize(r *http.Request, b *bucket, now time.Time) http.HandlerFunc {
	if r.Header.Get("Authorization") == "" {
		if b.Public {
			return nil
		}
		return refusal(http.StatusForbidden, "AccessDenied")
	}
	signature := SignatureIn(r.Header)
	keys, known := s.keys[signature.AccessKey]
	signed, _ := time.Parse("20060102T150405Z", r.Header.Get("X-Amz-Date"))
	switch {
	case signature.scope != signed.Format("20060102/")+b.region+"/s3/aws4_request":
		return refusal(http.StatusBadRequest, "AuthorizationHeaderMalformed")
	case !known:
		return refusal(http.StatusForbidden, "InvalidAccessKeyId")
	case r.Header.Get("X-Amz-Security-Token") != keys.Token:
		return refusal(http.StatusBadRequest, "InvalidToken")
	case keys.Expired:
		return refusal(http.StatusBadRequest, "ExpiredToken")
	case now.Sub(signed).Abs() > 15*time.Minute:
		return refusal(http.StatusForbidden, "RequestTimeTooSkewed")
	case !signature.covers(r) || signature.value != signature.compute(r, keys.Secret):
		return refusal(http.StatusForbidden, "SignatureDoesNotMatch")
	}
	return nil
}

// covers reports whether the headers that must be signed are.
func (s Signature) covers(r *http.Request) bool {
	required := []string{"host", "x-amz-content-sha256"}
	for name := range r.Header {
		if strings.HasPrefix(name, "X-Amz-") {
			required = append(required, strings.ToLower(name))
		}
	}
	return !slices.ContainsFunc(required, func(name string) bool { return !slices.Contains(s.headers, name) })
}

// compute returns what the signature should be.
func (s Signature) compute(r *http.Request, secret string) string {
	var parameters []string
	query := r.URL.Query()
	for _, name := range slices.Sorted(maps.Keys(query)) {
		parameters = append(parameters, uriEncode(name, "")+"="+uriEncode(query.Get(name), ""))
	}
	lines := []string{r.Method, uriEncode(r.URL.Path, "/"), strings.Join(parameters, "&")}
	for _, name := range s.headers {
		value := strings.Join(r.Header.Values(name), ",")
		if name == "host" {
			value = r.Host
		}
		lines = append(lines, name+":"+strings.Join(strings.Fields(value), " "))
	}
	lines = append(lines, "", strings.Join(s.headers, ";"), r.Header.Get("X-Amz-Content-Sha256"))
	toSign := fmt.Sprintf("AWS4-HMAC-SHA256\n%s\n%s\n%x", r.Header.Get("X-Amz-Date"), s.scope, sha256.Sum256([]byte(strings.Join(lines, "\n"))))
	key := []byte("AWS4" + secret)
	for _, part := range append(strings.Split(s.scope, "/"), toSign) {
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(part))
		key = mac.Sum(nil)
	}
	return hex.EncodeToString(key)
}

// uriEncode escapes all bytes but the unreserved ones and those in kept.
func uriEncode(text, kept string) string {
	var encoded strings.Builder
	for _, c := range []byte(text) {
		if 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || strings.IndexByte("-._~"+kept, c) >= 0 {
			encoded.WriteByte(c)
		} else {
			fmt.Fprintf(&encoded, "%%%02X", c)
		}
	}
	return encoded.String()
}
