package awsconfig

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

// TestMain has all names fail to resolve, so that no fault can take a request to AWS.
func TestMain(m *testing.M) {
	net.DefaultResolver = &net.Resolver{PreferGo: true, Dial: func(context.Context, string, string) (net.Conn, error) {
		return nil, errors.New("tests resolve no names")
	}}
	m.Run()
}

// setUp leaves the process with no keys and no region, and with all of AWS's services at the server.
// env has words of the form NAME=value. In it and in the files, $URL and $HOME are replaced.
func setUp(t *testing.T, server *s3test.Server, env string, files map[string]string) {
	server.Setenv(t)
	expand := strings.NewReplacer("$URL", server.URL, "$HOME", os.Getenv("HOME")).Replace
	for _, word := range strings.Fields("AWS_ACCESS_KEY_ID= AWS_SECRET_ACCESS_KEY= AWS_REGION= AWS_MAX_ATTEMPTS=1 " + env) {
		name, value, _ := strings.Cut(word, "=")
		t.Setenv(name, expand(value))
	}
	for name, text := range files {
		path := filepath.Join(os.Getenv("HOME"), name)
		_ = os.MkdirAll(filepath.Dir(path), 0o700)
		if err := os.WriteFile(path, []byte(expand(text)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// No request is made here, so the endpoints need not exist.
func TestSettings(t *testing.T) {
	const profiles = `
[default]
region = eu-west-1
endpoint_url = http://127.0.0.1/profile
s3 =
  # a comment
  addressing_style = virtual

  use_dualstack_endpoint = true
use_fips_endpoint = true

[profile services] ; a comment
endpoint_url = http://127.0.0.1/profile
services = mine
s3 =
	addressing_style=path
	use_accelerate_endpoint=True

[services mine]
s3 =
  endpoint_url = http://127.0.0.1/services

[profile ignoring]
endpoint_url = http://127.0.0.1/profile
ignore_configured_endpoint_urls = true
addressing_style = path
other =
  addressing_style = path
`
	for env, want := range map[string]string{
		"AWS_ENDPOINT_URL=":                      "http://127.0.0.1/profile eu-west-1 virtual fips dualstack",
		"AWS_ENDPOINT_URL= AWS_PROFILE=services": "http://127.0.0.1/services us-east-1 path accelerate",
		"AWS_ENDPOINT_URL=http://u:p@127.0.0.1/all?q AWS_DEFAULT_PROFILE=services AWS_DEFAULT_REGION=a-1":           "http://127.0.0.1/all a-1 path accelerate",
		"AWS_ENDPOINT_URL_S3=http://127.0.0.1/s3 AWS_REGION=a-1 AWS_DEFAULT_REGION=b-1 AWS_USE_FIPS_ENDPOINT=false": "http://127.0.0.1/s3 a-1 virtual dualstack",
		"AWS_PROFILE=ignoring AWS_USE_DUALSTACK_ENDPOINT=true AWS_REGION=aws-global":                                "<nil> us-east-1 auto dualstack",
	} {
		t.Run(env, func(t *testing.T) {
			setUp(t, s3test.NewServer(t), env, map[string]string{"config": profiles})
			c, err := Load(t.Context(), Options{})
			got := fmt.Sprint(c.Endpoint, " ", c.FirstRegion(nil), " ", [...]string{"auto", "virtual", "path"}[c.Addressing])
			for i, on := range []bool{c.FIPS, c.DualStack, c.Accelerate} {
				if on {
					got += [...]string{" fips", " dualstack", " accelerate"}[i]
				}
			}
			if err != nil || got != want {
				t.Errorf("got %s, %v; want %s", got, err, want)
			}
		})
	}
}

func TestFaultySettings(t *testing.T) {
	for _, c := range []struct{ env, config, want string }{
		{"AWS_PROFILE=none", "", `no profile "none"`},
		{"AWS_DEFAULT_PROFILE=none", "", `no profile "none"`},
		{"AWS_ENDPOINT_URL=user:SECRET@127.0.0.1", "", "starts with https://"},
		{"AWS_ENDPOINT_URL=http://user:SECRET/@127.0.0.1", "", "starts with https://"},
		{"AWS_MAX_ATTEMPTS=many", "", "AWS_MAX_ATTEMPTS"},
		{"AWS_CA_BUNDLE=$HOME/none", "", "none"},
		{"AWS_CONTAINER_CREDENTIALS_FULL_URI=http://user:SECRET/@127.0.0.1", "", "AWS_CONTAINER_CREDENTIALS_FULL_URI"},
		{"", "[default]\ns3 =\n addressing_style = odd", "addressing_style"},
		{"", "[default]\naws_secret_access_key = SECRET", "partial credentials"},
		{"", "[default]\nregion = '", "not valid"},
		{"", "[default]\nrole_arn = r\nsource_profile = none", "none"},
		{"", "[default]\nrole_arn = r\ncredential_source = Environment\nmfa_serial = m", "MFA"},
	} {
		t.Run(c.want, func(t *testing.T) {
			setUp(t, s3test.NewServer(t), c.env, map[string]string{"config": c.config})
			loaded, err := Load(t.Context(), Options{})
			if err == nil {
				_, err = loaded.Credentials.Keys(t.Context())
			}
			wantError(t, err, c.want)
		})
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "SECRET") || strings.Contains(err.Error(), "\n") {
		t.Errorf("got the error %q, want one line with %q and no secret", err, want)
	}
}
