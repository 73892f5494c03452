package awsconfig

import (
	"cmp"
	"context"
	"crypto/sha1"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

const future = "2100-01-01T00:00:00Z"

// serveKeys stands for all the services that give credentials. The access key tells which has
// given it, and what it was shown for that.
func serveKeys(w http.ResponseWriter, r *http.Request, _ http.Handler) {
	asJSON := func(access string) {
		fmt.Fprintf(w, `{"Code":"Success","AccessKeyId":%q,"SecretAccessKey":"SECRET","Token":"SECRET","Expiration":%q}`, access, future)
	}
	switch r.URL.Path {
	case "/":
		action := r.FormValue("Action")
		access := r.FormValue("RoleArn") + "-by-" + cmp.Or(r.FormValue("WebIdentityToken"), s3test.SignatureIn(r.Header).AccessKey)
		fmt.Fprintf(w, `<%[1]sResponse><%[1]sResult><Credentials><AccessKeyId>%s</AccessKeyId><SecretAccessKey>SECRET</SecretAccessKey>
			<SessionToken>SECRET</SessionToken><Expiration>%s</Expiration></Credentials></%[1]sResult></%[1]sResponse>`, action, access, future)
	case "/federation/credentials":
		fmt.Fprintf(w, `{"roleCredentials":{"accessKeyId":"sso-by-%s","secretAccessKey":"SECRET","sessionToken":"SECRET","expiration":4102444800000}}`,
			r.Header.Get("X-Amz-Sso_bearer_token"))
	case "/token":
		fmt.Fprint(w, `{"accessToken":"refreshed","expiresIn":3600}`)
	case "/container":
		asJSON("container-by-" + r.Header.Get("Authorization"))
	case "/latest/api/token":
		w.Header().Set("X-Aws-Ec2-Metadata-Token-Ttl-Seconds", "300")
		fmt.Fprint(w, "token")
	case "/latest/meta-data/iam/security-credentials/":
		fmt.Fprint(w, "role")
	case "/latest/meta-data/iam/security-credentials/role":
		asJSON("instance")
	case "/latest/dynamic/instance-identity/document":
		fmt.Fprint(w, `{"region":"cn-north-1"}`)
	default:
		http.NotFound(w, r)
	}
}

func ssoCache(name string) string {
	return fmt.Sprintf(".aws/sso/cache/%x.json", sha1.Sum([]byte(name)))
}

const (
	envKeys = "AWS_ACCESS_KEY_ID=env AWS_SECRET_ACCESS_KEY=SECRET "
	webEnv  = "AWS_WEB_IDENTITY_TOKEN_FILE=$HOME/token AWS_ROLE_ARN=web "

	keysInFile = "aws_access_key_id = default\naws_secret_access_key = SECRET\n"

	configFile = `
[profile empty]
[profile static]
aws_access_key_id = config
aws_secret_access_key = SECRET
[profile role]
role_arn = role
source_profile = static
[profile chain]
role_arn = second
source_profile = role
[profile role-from-env]
role_arn = role
credential_source = Environment
[profile web]
role_arn = role
web_identity_token_file = $HOME/token
[profile process]
credential_process = cat $HOME/printed
[profile process-and-half-sso]
credential_process = cat $HOME/printed
sso_start_url = start
[profile role-from-process]
role_arn = role
source_profile = process
[profile failing]
credential_process = sh -c "echo SECRET; exit 3"
[profile role-from-failing]
role_arn = role
source_profile = failing
[profile sso]
sso_session = session
sso_account_id = 1
sso_role_name = r
[sso-session session]
sso_region = eu-west-1
sso_start_url = $URL/start
[profile role-from-sso]
role_arn = role
source_profile = sso
[profile sso-and-keys]
sso_start_url = start
sso_region = eu-west-1
sso_account_id = 1
sso_role_name = r
[profile old-sso]
sso_start_url = start
sso_region = eu-west-1
sso_account_id = 1
sso_role_name = r
`
)

// newStore sets up the files, with some replaced, and a server that gives keys.
func newStore(t *testing.T, env string, replaced map[string]string) *s3test.Server {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("a credential_process needs sh")
	}
	files := map[string]string{
		"config":            configFile,
		"credentials":       "[default]\n" + keysInFile + "[sso-and-keys]\n" + keysInFile,
		"token":             "token",
		"printed":           `{"Version":1,"AccessKeyId":"process","SecretAccessKey":"SECRET"}`,
		ssoCache("start"):   `{"accessToken":"old","expiresAt":"` + future + `"}`,
		ssoCache("session"): `{"accessToken":"SECRET","expiresAt":"2020-01-01T00:00:00Z","refreshToken":"SECRET","clientId":"c","clientSecret":"SECRET"}`,
	}
	maps.Copy(files, replaced)
	server := s3test.NewServer(t)
	server.Intercept(serveKeys)
	setUp(t, server, env, files)
	return server
}

func load(t *testing.T) Config {
	t.Helper()
	c, err := Load(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// The AWS command line, version 2.36, takes the same keys in each of these cases.
func TestWhichKeysAreTaken(t *testing.T) {
	for env, want := range map[string]string{
		"":                                    "default",
		envKeys:                               "env",
		envKeys + "AWS_PROFILE=static":        "env",
		envKeys + "AWS_PROFILE=role-from-env": "env",
		"AWS_PROFILE=static":                  "config",
		"AWS_PROFILE=role":                    "role-by-config",
		"AWS_PROFILE=chain":                   "second-by-role-by-config",
		"AWS_PROFILE=web":                     "role-by-token",
		webEnv:                                "web-by-token",
		webEnv + "AWS_PROFILE=static":         "web-by-token",
		webEnv + "AWS_PROFILE=role":           "role-by-config",
		"AWS_PROFILE=sso-and-keys":            "sso-by-old",
		"AWS_PROFILE=process-and-half-sso":    "process",
		"AWS_PROFILE=process":                 "process",
		"AWS_PROFILE=role-from-process":       "role-by-process",
		"AWS_PROFILE=sso":                     "sso-by-refreshed",
		"AWS_PROFILE=role-from-sso":           "role-by-sso-by-refreshed",
		"AWS_PROFILE=old-sso":                 "sso-by-old",
		"AWS_CONTAINER_CREDENTIALS_FULL_URI=$URL/container":                                                                      "default",
		"AWS_CONTAINER_CREDENTIALS_FULL_URI=$URL/container AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE=$HOME/token AWS_PROFILE=empty": "container-by-token",
	} {
		t.Run(env, func(t *testing.T) {
			newStore(t, env, nil)
			if keys, err := load(t).Credentials.Keys(t.Context()); err != nil || keys.AccessKeyID != want {
				t.Errorf("got %v, %v; want %s", keys, err, want)
			}
		})
	}
}

func TestTheEndpointOfAService(t *testing.T) {
	for _, c := range []struct{ env, config string }{
		{"AWS_ENDPOINT_URL=$URL/wrong AWS_ENDPOINT_URL_STS=$URL", ""},
		{"AWS_ENDPOINT_URL=", "endpoint_url = $URL"},
		{"AWS_ENDPOINT_URL=", "endpoint_url = $URL/wrong\nservices = s\n[services s]\nsts =\n  endpoint_url = $URL"},
	} {
		t.Run(c.env, func(t *testing.T) {
			newStore(t, c.env+" AWS_PROFILE=p", map[string]string{"config": "[profile p]\nrole_arn = role\nsource_profile = default\n" + c.config})
			if keys, err := load(t).Credentials.Keys(t.Context()); err != nil || keys.AccessKeyID != "role-by-default" {
				t.Errorf("got %v, %v", keys, err)
			}
		})
	}
}

func TestAnInstancesRoleAndRegion(t *testing.T) {
	newStore(t, "AWS_PROFILE=empty AWS_EC2_METADATA_SERVICE_ENDPOINT=$URL AWS_EC2_METADATA_DISABLED=false", nil)
	c := load(t)
	if keys, err := c.Credentials.Keys(t.Context()); err != nil || keys.AccessKeyID != "instance" || c.FirstRegion(keys) != "cn-north-1" {
		t.Errorf("got %v, %v", keys, err)
	}
}

func TestFailuresHaveNoSecret(t *testing.T) {
	answering := func(status int, body string) s3test.Interceptor {
		return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			w.WriteHeader(status)
			fmt.Fprint(w, body)
		}
	}
	const container = "AWS_PROFILE=empty AWS_CONTAINER_CREDENTIALS_FULL_URI=$URL/container?SECRET"
	denied := answering(403, "<ErrorResponse><Error><Code>AccessDenied</Code><Message>SECRET</Message></Error></ErrorResponse>")
	for _, c := range []struct {
		env       string
		files     map[string]string
		intercept s3test.Interceptor
		want      string
	}{
		{"AWS_PROFILE=empty", nil, nil, "found no credentials"},
		{"AWS_ACCESS_KEY_ID=SECRET", nil, nil, "is set, but"},
		{"AWS_PROFILE=failing", nil, nil, "credential_process has failed: exit status 3"},
		{"AWS_PROFILE=role-from-failing", nil, nil, "credential_process has failed: exit status 3"},
		{"AWS_PROFILE=process", map[string]string{"printed": `{"SecretAccessKey":"SECRET",`}, nil, "has not printed credentials"},
		{"AWS_PROFILE=process", map[string]string{"printed": `{"Version":1,"AccessKeyId":"SECRET\r","SecretAccessKey":"s"}`}, nil, "control character"},
		{"AWS_PROFILE=role", nil, denied, "cannot assume the role: the service answers AccessDenied"},
		{"AWS_PROFILE=role", nil, answering(200, "<SECRET"), "cannot assume the role: the service gives no valid answer"},
		{"AWS_PROFILE=role", nil, answering(200, "<AssumeRoleResponse><AssumeRoleResult/></AssumeRoleResponse>"), "no valid answer"},
		{"AWS_PROFILE=web", nil, answering(200, ""), "no valid answer"},
		{"AWS_PROFILE=web", nil, denied, "cannot assume the role"},
		{webEnv + "AWS_WEB_IDENTITY_TOKEN_FILE=$HOME/none", nil, nil, "web identity's token"},
		{"AWS_PROFILE=sso", nil, answering(400, `{"error":"SECRET","message":"SECRET"}`), "aws sso login"},
		{"AWS_PROFILE=role-from-sso", nil, answering(401, "SECRET"), "aws sso login"},
		{"AWS_PROFILE=old-sso", map[string]string{ssoCache("start"): `{"accessToken":"SECRET","expiresAt":"SECRET"}`}, nil, "aws sso login"},
		{"AWS_PROFILE=old-sso", nil, answering(200, "{}"), "aws sso login"},
		{container, nil, answering(400, "SECRET"), "container's credentials"},
		{container, nil, answering(200, `{"Expiration":"SECRET"}`), "container's credentials"},
		{container, nil, answering(200, `{}`), "credentials"},
	} {
		t.Run(c.env, func(t *testing.T) {
			server := newStore(t, c.env, c.files)
			if c.intercept != nil {
				server.Intercept(c.intercept)
			}
			_, err := load(t).Credentials.Keys(t.Context())
			if err != nil {
				err = errors.New(strings.ReplaceAll(err.Error(), "AWS_SECRET_", ""))
			}
			wantError(t, err, c.want)
		})
	}
}

func TestManyRequestsShareOneLookup(t *testing.T) {
	server := newStore(t, "AWS_PROFILE=role", nil)
	credentials := load(t).Credentials
	var all sync.WaitGroup
	for range 20 {
		all.Go(func() {
			keys, err := credentials.Keys(t.Context())
			if err != nil {
				t.Error(err)
				return
			}
			if replaced, err := credentials.Replace(t.Context(), keys); replaced || err != nil {
				t.Errorf("got %v, %v, although the service gives the same keys", replaced, err)
			}
		})
	}
	all.Wait()
	if n := len(server.Requests()); n != 2 {
		t.Errorf("%d requests, want one for the keys and one for others", n)
	}
}

func TestKeysAreRenewedBeforeTheyExpire(t *testing.T) {
	server := newStore(t, "AWS_PROFILE=role", nil)
	credentials := load(t).Credentials
	for i, intercept := range []s3test.Interceptor{serveKeys, serveKeys, nil} { // the last renewal fails
		server.Intercept(intercept)
		keys, err := credentials.Keys(t.Context())
		latest := credentials.latest.Load()
		if err != nil || len(server.Requests()) != i+1 || !latest.renewAt.Before(keys.Expires) || latest.renewAt.Before(time.Now()) {
			t.Fatalf("lookup %d: got %v after %d requests, to be renewed at %v", i, err, len(server.Requests()), latest.renewAt)
		}
		latest.renewAt = time.Now().Add(-time.Second)
	}
}

func TestACancelledLookupIsNotKept(t *testing.T) {
	server := newStore(t, "AWS_PROFILE=role", nil)
	credentials := load(t).Credentials
	ctx, cancel := context.WithCancel(t.Context())
	server.Intercept(func(http.ResponseWriter, *http.Request, http.Handler) {
		cancel()
		<-t.Context().Done()
	})
	if _, err := credentials.Keys(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	server.Intercept(serveKeys)
	if _, err := credentials.Keys(t.Context()); err != nil {
		t.Error(err)
	}
}
