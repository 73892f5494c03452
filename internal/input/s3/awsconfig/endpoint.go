package awsconfig

import (
	"cmp"
	"fmt"
	"net/url"
	"os"
	"strings"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
)

// endpointOf returns the endpoint that is configured for a service, such as "S3" or "SSO OIDC", or nil.
// The environment goes before the profile, and in each, a setting for the service goes before one for all.
func endpointOf(service string, sdk aws.Config) (*url.URL, error) {
	env := source[config.EnvConfig](sdk)
	profile := source[config.SharedConfig](sdk)
	name := strings.ReplaceAll(service, " ", "_")
	variable := "AWS_ENDPOINT_URL_" + strings.ToUpper(name)
	inServices := profile.Services.ServiceValues[strings.ToLower(name)]["endpoint_url"]
	text := cmp.Or(os.Getenv(variable), env.BaseEndpoint, inServices, profile.BaseEndpoint)
	if text == "" || aws.ToBool(cmp.Or(env.IgnoreConfiguredEndpoints, profile.IgnoreConfiguredEndpoints)) {
		return nil, nil
	}
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return nil, fmt.Errorf("the endpoint in %s, AWS_ENDPOINT_URL or the profile is not a URL that starts with https:// or http://", variable)
	}
	return &url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path}, nil
}

// useEndpointsOf points the services that give credentials at the endpoints in a configuration, which
// may be loaded later. The SDK makes their clients before it reads the endpoint for all services, so
// left alone, it would send the keys for another store to AWS.
//
//nolint:staticcheck // only this deprecated resolver reaches all those clients
func useEndpointsOf(sdk *aws.Config, o *config.LoadOptions) {
	o.EndpointResolver = aws.EndpointResolverFunc(func(service, region string) (aws.Endpoint, error) {
		u, err := endpointOf(service, *sdk)
		switch {
		case err != nil:
			return aws.Endpoint{}, err
		case u == nil:
			return aws.Endpoint{}, new(aws.EndpointNotFoundError)
		}
		return aws.Endpoint{URL: u.String(), SigningRegion: region, Source: aws.EndpointSourceCustom}, nil
	})
}
