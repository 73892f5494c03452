// Package awsconfig finds the credentials, the region and the endpoint for S3 as the AWS command
// line does. The SDK does most of that. Its errors may quote secrets, so none is passed on as it is.
package awsconfig

import (
	"cmp"
	"context"
	"crypto/tls"
	"net/url"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"

	"github.com/sgrep/sgrep/internal/input/network"
)

// defaultRegion is asked first if none is configured. It tells where a bucket is.
const defaultRegion = "us-east-1"

// Options say what the user has chosen on sgrep's own command line.
type Options struct {
	Dialer    network.Dialer // its TLS and ConnectTimeout hold for the services that give credentials
	Anonymous bool           // whether to look for no credentials
}

// A Config is what the environment and AWS's files say of S3.
type Config struct {
	Credentials *Credentials // nil if requests are not signed
	Region      string       // empty if none is configured
	Endpoint    *url.URL     // nil for AWS's own; it has no user or password
	Addressing  Addressing
	FIPS        bool
	DualStack   bool
	Accelerate  bool
	MaxAttempts int         // zero if it is not configured
	TLS         *tls.Config // with the certificates of AWS_CA_BUNDLE
}

// An Addressing says where in a URL the name of the bucket goes.
type Addressing uint8

// The styles of addressing.
const (
	Automatic     Addressing = iota // in the host for AWS, and in the path for any other endpoint
	VirtualHosted                   // in the host
	PathStyle                       // in the path
)

// Load reads the environment and the files. It runs no program and makes no request.
func Load(ctx context.Context, opts Options) (Config, error) {
	sdk, err := loadSettings(ctx, opts)
	if err != nil {
		return Config{}, err
	}
	env := source[config.EnvConfig](sdk)
	profile := source[config.SharedConfig](sdk)
	c := Config{
		Region:      cmp.Or(env.Region, profile.Region),
		FIPS:        cmp.Or(env.UseFIPSEndpoint, profile.UseFIPSEndpoint) == aws.FIPSEndpointStateEnabled,
		DualStack:   cmp.Or(env.UseDualStackEndpoint, profile.UseDualStackEndpoint) == aws.DualStackEndpointStateEnabled,
		MaxAttempts: sdk.RetryMaxAttempts,
		TLS:         sdk.HTTPClient.(*awshttp.BuildableClient).GetTransport().TLSClientConfig,
	}
	if c.Region == "aws-global" {
		c.Region = defaultRegion
	}
	if !opts.Anonymous {
		c.Credentials = newCredentials(opts)
	}
	c.Endpoint, err = endpointOf("S3", sdk)
	if err != nil {
		return Config{}, err
	}
	err = c.applyS3Settings(cmp.Or(env.SharedConfigFile, config.DefaultSharedConfigFilename()), profile.Profile)
	return c, err
}

// FirstRegion returns the region in which to look for a bucket first. keys may be nil.
func (c *Config) FirstRegion(keys *Keys) string {
	if c.Region == "" && keys != nil {
		return cmp.Or(keys.instanceRegion, defaultRegion)
	}
	return cmp.Or(c.Region, defaultRegion)
}
