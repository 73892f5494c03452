package s3

import (
	"net/url"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input/s3/awsconfig"
)

// The expected URLs follow AWS's published rules for the endpoints of S3. Nothing is dialled.
func TestAddresses(t *testing.T) {
	type config = awsconfig.Config
	at := func(endpoint string, style awsconfig.Addressing) config {
		u, _ := url.Parse(endpoint)
		return config{Endpoint: u, Addressing: style, FIPS: true, DualStack: true}
	}
	for _, c := range []struct {
		bucket, region string
		config         config
		want           string
	}{
		{"logs", "us-east-1", config{}, "https://logs.s3.us-east-1.amazonaws.com/k"},
		{"logs", "eu-west-3", config{Addressing: awsconfig.PathStyle}, "https://s3.eu-west-3.amazonaws.com/logs/k"},
		{"logs.example.com", "eu-west-3", config{}, "https://s3.eu-west-3.amazonaws.com/logs.example.com/k"},
		{"a.b.c", "eu-west-3", config{Addressing: awsconfig.VirtualHosted}, "https://s3.eu-west-3.amazonaws.com/a.b.c/k"},
		{"Old_Name", "us-east-1", config{}, "https://s3.us-east-1.amazonaws.com/Old_Name/k"},
		{"ab", "us-east-1", config{}, "https://s3.us-east-1.amazonaws.com/ab/k"},
		{"logs", "us-gov-west-1", config{FIPS: true}, "https://logs.s3-fips.us-gov-west-1.amazonaws.com/k"},
		{"logs", "us-east-2", config{DualStack: true}, "https://logs.s3.dualstack.us-east-2.amazonaws.com/k"},
		{"logs", "us-east-2", config{FIPS: true, DualStack: true}, "https://logs.s3-fips.dualstack.us-east-2.amazonaws.com/k"},
		{"logs", "us-east-2", config{Accelerate: true}, "https://logs.s3-accelerate.amazonaws.com/k"},
		{"logs", "us-east-2", config{Accelerate: true, DualStack: true}, "https://logs.s3-accelerate.dualstack.amazonaws.com/k"},
		{"logs", "cn-north-1", config{}, "https://logs.s3.cn-north-1.amazonaws.com.cn/k"},
		{"logs", "eusc-de-east-1", config{}, "https://logs.s3.eusc-de-east-1.amazonaws.eu/k"},
		{"logs", "us-iso-east-1", config{}, "https://logs.s3.us-iso-east-1.c2s.ic.gov/k"},
		{"logs", "us-isob-east-1", config{}, "https://logs.s3.us-isob-east-1.sc2s.sgov.gov/k"},
		{"logs", "eu-isoe-west-1", config{}, "https://logs.s3.eu-isoe-west-1.cloud.adc-e.uk/k"},
		{"logs", "us-isof-south-1", config{}, "https://logs.s3.us-isof-south-1.csp.hci.ic.gov/k"},
		{"logs", "auto", at("https://store.example", awsconfig.Automatic), "https://store.example/logs/k"},
		{"logs", "auto", at("https://store.example:9000/s3/", awsconfig.Automatic), "https://store.example:9000/s3/logs/k"},
		{"logs", "auto", at("https://store.example", awsconfig.VirtualHosted), "https://logs.store.example/k"},
		{"a.b.c", "auto", at("http://store.example", awsconfig.VirtualHosted), "http://a.b.c.store.example/k"},
		{"logs", "auto", at("http://[::1]:9000", awsconfig.VirtualHosted), "http://[::1]:9000/logs/k"},
		{"logs", "example.com/", config{}, `"example.com/" is not the name of a region`},
		{"logs--usw2-az1--x-s3", "us-west-2", config{}, "directory buckets (S3 Express One Zone) are not supported"},
	} {
		var got string
		if a, err := addressOf(c.bucket, c.region, &c.config); err != nil {
			got = err.Error()
		} else {
			got = a.urlOf("k", "").String()
		}
		if got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestParseURL(t *testing.T) {
	for text, want := range map[string]Location{
		"s3://logs":              {"logs", ""},
		"S3://logs/":             {"logs", ""},
		"s3://a.b/x y/%41+?#@:/": {"a.b", "x y/%41+?#@:/"},
		"s3://logs//../a":        {"logs", "/../a"},
	} {
		if got, err := ParseURL(text); got != want || err != nil || Redact(text) != text {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
	}
	for _, text := range []string{
		"s3:/logs", "s3://", "s3:///key", "s3://../key", "s3://a b/", "s3://logs?SECRET", "s3://key:SECRET@logs/", "s3://key:SEC/RET@logs/",
		"s3://key:/SECRET@logs/",
		"s3://host:9000/logs", "s3://arn:aws:s3:us-west-2:123456789012:accesspoint/a",
	} {
		if got, err := ParseURL(text); err == nil || strings.Contains(Redact(text)+err.Error(), "SEC") {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
	}
}
