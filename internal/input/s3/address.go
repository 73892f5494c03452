package s3

import (
	"fmt"
	"net/netip"
	"net/url"
	"strings"

	"github.com/aws/smithy-go/encoding/httpbinding"

	"github.com/sgrep/sgrep/internal/input/s3/awsconfig"
)

// An address is where the requests for a bucket go, and the region for which they are signed.
type address struct {
	scheme, host string
	path         string // what comes before the slash and the key
	region       string
}

// addressOf returns the address of a bucket that is taken to be in the given region.
func addressOf(bucket, region string, config *awsconfig.Config) (*address, error) {
	a := &address{scheme: "https", region: region}
	var inHost bool
	if endpoint := config.Endpoint; endpoint != nil {
		a.scheme = endpoint.Scheme
		a.host = endpoint.Host
		a.path = strings.TrimRight(endpoint.Path, "/")
		inHost = config.Addressing == awsconfig.VirtualHosted && !isIP(endpoint.Hostname())
	} else {
		if err := checkAmazon(bucket, region); err != nil {
			return nil, err
		}
		a.host = amazonHost(bucket, region, config)
		inHost = config.Addressing != awsconfig.PathStyle || config.Accelerate
	}
	if inHost && fitsHostName(bucket, a.scheme) {
		a.host = bucket + "." + a.host
	} else {
		a.path += "/" + bucket
	}
	return a, nil
}

func checkAmazon(bucket, region string) error {
	switch {
	case !isRegion(region):
		return unusable(fmt.Sprintf("%.40q is not the name of a region", region))
	case strings.HasSuffix(bucket, "--x-s3"):
		return unusable("directory buckets (S3 Express One Zone) are not supported")
	}
	return nil
}

func amazonHost(bucket, region string, config *awsconfig.Config) string {
	service := "s3"
	regional := "." + region
	switch {
	case config.FIPS:
		service = "s3-fips"
	case config.Accelerate && fitsHostName(bucket, "https"):
		service = "s3-accelerate"
		regional = ""
	}
	if config.DualStack {
		service += ".dualstack"
	}
	return service + regional + "." + domainOf(region)
}

// domainOf returns the domain of the partition that a region belongs to.
func domainOf(region string) string {
	for _, partition := range [...]struct{ prefix, domain string }{
		{"cn-", "amazonaws.com.cn"},
		{"eusc-", "amazonaws.eu"},
		{"eu-isoe-", "cloud.adc-e.uk"},
		{"us-iso-", "c2s.ic.gov"},
		{"us-isob-", "sc2s.sgov.gov"},
		{"us-isof-", "csp.hci.ic.gov"},
	} {
		if strings.HasPrefix(region, partition.prefix) {
			return partition.domain
		}
	}
	return "amazonaws.com"
}

// fitsHostName reports whether a bucket's name can start a host's. With TLS it must have no dots,
// as the star in a certificate stands for one label.
func fitsHostName(bucket, scheme string) bool {
	if len(bucket) < 3 || isIP(bucket) || scheme == "https" && strings.Contains(bucket, ".") {
		return false
	}
	for label := range strings.SplitSeq(bucket, ".") {
		if !isLabel(label) {
			return false
		}
	}
	return true
}

func isLabel(text string) bool {
	return len(text) <= 63 && consistsOf(text, lowerCaseAndDigits+"-") && strings.Trim(text, "-") == text
}

// isRegion reports whether a name is safe to put into a host's name and into a message.
func isRegion(name string) bool { return len(name) <= 32 && isLabel(strings.ToLower(name)) }

func isIP(host string) bool {
	_, err := netip.ParseAddr(host)
	return err == nil
}

// urlOf returns the URL of a key, or of the bucket if the key is empty. The path is escaped as a
// signature needs it, and is not cleaned: two dots and two slashes are parts of a key like any other.
func (a *address) urlOf(key, query string) *url.URL {
	path := a.path
	if key != "" || path == "" {
		path += "/" + key
	}
	return &url.URL{Scheme: a.scheme, Host: a.host, Path: path, RawPath: httpbinding.EscapePath(path, false), RawQuery: query}
}
