package s3

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strings"

	"github.com/sgrep/sgrep/internal/input/s3/awsconfig"
)

// maxRefusalBytes is how much of an error's body is read.
const maxRefusalBytes = 16 << 10

// A refusal is an answer with a status other than 2xx. Its body may repeat the request, with its
// key, token and signature, so only names of a fixed form are kept from it.
type refusal struct {
	status    int
	code      string // as NoSuchKey; empty in the answer to HEAD
	region    string // where the bucket is, if the store says so
	action    string // the permission that is missing, as kms:Decrypt, if the store says so
	anonymous bool   // whether the request was not signed
}

// readRefusal reads and closes the body. keys are those that signed the request, or nil.
func readRefusal(response *http.Response, keys *awsconfig.Keys) *refusal {
	defer response.Body.Close()
	var body struct{ Code, Message, Region string }
	text, _ := io.ReadAll(io.LimitReader(response.Body, maxRefusalBytes))
	_ = xml.Unmarshal(text, &body) // the status must do for a body that is broken, or not XML
	r := &refusal{status: response.StatusCode, anonymous: keys == nil}
	if awsconfig.IsErrorCode(body.Code) && !keys.AreIn(body.Code) {
		r.code = body.Code
	}
	if region := cmp.Or(response.Header.Get("X-Amz-Bucket-Region"), body.Region); isRegion(region) && !keys.AreIn(region) {
		r.region = region
	}
	_, rest, _ := strings.Cut(body.Message, "not authorized to perform: ")
	switch action, _, _ := strings.Cut(rest, " "); action {
	case "s3:ListBucket", "s3:GetObject", "kms:Decrypt":
		r.action = action
	}
	return r
}

func (r *refusal) Error() string {
	meaning, _ := r.interpret()
	said := strings.TrimSpace(fmt.Sprintf("HTTP %d %s", r.status, cmp.Or(r.code, http.StatusText(r.status))))
	if meaning == "" {
		return said
	}
	return meaning + " (" + said + ")"
}

func (r *refusal) Unwrap() error {
	_, kind := r.interpret()
	return kind
}

// interpret returns the meaning of the error and its kind, as far as those are known.
func (r *refusal) interpret() (meaning string, kind error) {
	switch r.code {
	case "NoSuchBucket":
		return ErrNoBucket.Error(), ErrNoBucket
	case "InvalidObjectState":
		return ErrArchived.Error(), ErrArchived
	case "InvalidAccessKeyId":
		return "the store does not know the access key", ErrUnusable
	case "SignatureDoesNotMatch":
		return "the store does not accept the signature; check the secret key", ErrUnusable
	case "InvalidToken", "InvalidTokenId":
		return "the store does not accept the session token", ErrUnusable
	case "ExpiredToken", "TokenRefreshRequired":
		return "the credentials have expired", ErrUnusable
	case "RequestTimeTooSkewed":
		return "this machine's clock is too far from the store's", ErrUnusable
	}
	switch {
	case r.isMisdirected() && r.region != "":
		return "the bucket is in the region " + r.region + ", which the endpoint does not serve", ErrUnusable
	case r.status/100 == 3:
		return "the store redirects to another address, and names no region", ErrUnusable
	case r.status == http.StatusNotFound:
		return "no such object", fs.ErrNotExist
	case r.status == http.StatusProxyAuthRequired:
		return "the proxy does not accept its user or password", ErrUnusable
	case r.isDenial() && r.anonymous:
		return "access is denied without credentials", fs.ErrPermission
	case r.isDenial() && r.action != "":
		return "access is denied: the permission " + r.action + " is missing", fs.ErrPermission
	case r.isDenial():
		return "access is denied", fs.ErrPermission
	case r.isThrottling():
		return "the store is busy", nil
	}
	return "", nil
}

func (r *refusal) isDenial() bool {
	return r.status == http.StatusForbidden || r.status == http.StatusUnauthorized
}

// isMisdirected reports whether the request may have gone to the wrong region.
func (r *refusal) isMisdirected() bool {
	switch r.code {
	case "AuthorizationHeaderMalformed", "IllegalLocationConstraintException", "InvalidRegion":
		return true
	}
	return r.status/100 == 3
}

// isOfStaleKeys reports whether newer credentials may help. Some stores forget a temporary key
// when it expires.
func (r *refusal) isOfStaleKeys() bool {
	switch r.code {
	case "ExpiredToken", "TokenRefreshRequired", "InvalidToken", "InvalidTokenId", "InvalidAccessKeyId":
		return true
	}
	return false
}

// isThrottling reports whether the store asks for fewer requests.
func (r *refusal) isThrottling() bool {
	switch r.code {
	case "SlowDown", "ThrottlingException", "KMS.ThrottlingException":
		return true
	}
	return r.status == http.StatusServiceUnavailable || r.status == http.StatusTooManyRequests
}

// isOfStore reports whether the fault is the store's own, and may pass.
func (r *refusal) isOfStore() bool {
	failed := r.status >= http.StatusInternalServerError && r.status != http.StatusNotImplemented
	return failed || r.isThrottling() || r.status == http.StatusRequestTimeout || r.code == "RequestTimeout"
}

// needsBody reports whether it takes the body, which an answer to HEAD lacks, to tell the cause.
func (r *refusal) needsBody() bool {
	return r.status == http.StatusBadRequest || r.status/100 == 3 || r.isDenial()
}
