package awsconfig

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/credentials/processcreds"
	"github.com/aws/aws-sdk-go-v2/service/sso"
	"github.com/aws/aws-sdk-go-v2/service/sts"
	ststypes "github.com/aws/aws-sdk-go-v2/service/sts/types"
	"github.com/aws/smithy-go/logging"
	"github.com/aws/smithy-go/middleware"
)

// serviceTimeout bounds one request to a service that gives credentials.
const serviceTimeout = 30 * time.Second

// An adjustment changes how the SDK loads.
type adjustment func(*config.LoadOptions)

// loadSettings has the SDK read the environment and the files, and leaves the credentials aside.
func loadSettings(ctx context.Context, opts Options) (aws.Config, error) {
	sdk, err := loadSDK(ctx, opts, func(o *config.LoadOptions) { o.Credentials = aws.AnonymousCredentials{} })
	name := source[config.EnvConfig](sdk).SharedConfigProfile
	if err == nil && name != "" && source[config.SharedConfig](sdk).Profile == "" { // the SDK minds that only for AWS_PROFILE
		return sdk, configError(config.SharedConfigProfileNotExistError{Profile: name})
	}
	return sdk, err
}

// asCommandLine makes the SDK choose the credentials that the command line would, where a user has
// several kinds.
func asCommandLine(env config.EnvConfig, profile config.SharedConfig) adjustment {
	return func(o *config.LoadOptions) {
		switch {
		case env.Credentials.HasKeys(), profile.WebIdentityTokenFile != "":
		case profile.RoleARN != "": // it goes before a web identity in the environment
			o.SharedConfigProfile = profile.Profile
		case env.WebIdentityTokenFilePath != "":
		case profile.SSOAccountID != "": // it goes before keys in the file of credentials
			if profile.Credentials.HasKeys() {
				o.SharedCredentialsFiles = []string{}
			}
		case profile.CredentialProcess != "" && !profile.Credentials.HasKeys(): // it goes before SSO without an account
			o.Credentials = processcreds.NewProvider(profile.CredentialProcess)
		}
	}
}

func loadSDK(ctx context.Context, opts Options, adjust adjustment) (sdk aws.Config, err error) {
	defer func() {
		if recover() != nil { // the SDK's parser panics at a value that is one quote
			err = errors.New("the configuration for AWS is not valid: one of its files cannot be parsed")
		}
	}()
	client := awshttp.NewBuildableClient().
		WithDialerOptions(func(d *net.Dialer) { d.Timeout = opts.Dialer.ConnectTimeout }).
		WithTransportOptions(func(t *http.Transport) { t.TLSClientConfig = ownCopy(opts.Dialer.TLS) }).
		WithTimeout(serviceTimeout)
	sdk, err = config.LoadDefaultConfig(ctx, func(o *config.LoadOptions) error {
		o.HTTPClient = client
		o.Logger = logging.Nop{}
		o.DefaultRegion = defaultRegion
		o.DefaultsModeOptions.Mode = aws.DefaultsModeLegacy // "auto" would ask the instance's metadata
		o.APIOptions = append(o.APIOptions, refuseEmptyAnswers)
		useEndpointsOf(&sdk, o)
		adjust(o)
		return nil
	})
	if err != nil {
		return sdk, configError(err)
	}
	return sdk, nil
}

// ownCopy returns a copy to which the SDK may add certificates.
func ownCopy(original *tls.Config) *tls.Config {
	if original == nil {
		return new(tls.Config)
	}
	c := original.Clone()
	if c.RootCAs != nil {
		c.RootCAs = c.RootCAs.Clone()
	}
	return c
}

// source returns what the SDK has read from the environment, or from the files.
func source[T config.EnvConfig | config.SharedConfig](sdk aws.Config) (found T) {
	for _, s := range sdk.ConfigSources {
		if found, ok := s.(T); ok {
			return found
		}
	}
	return found
}

// refuseEmptyAnswers makes an error of an answer without credentials, at which the SDK would panic
// in a goroutine of its own.
func refuseEmptyAnswers(stack *middleware.Stack) error {
	check := func(ctx context.Context, in middleware.InitializeInput, next middleware.InitializeHandler) (middleware.InitializeOutput, middleware.Metadata, error) {
		out, metadata, err := next.HandleInitialize(ctx, in)
		complete := true
		switch answer := out.Result.(type) {
		case *sts.AssumeRoleOutput:
			complete = isComplete(answer.Credentials)
		case *sts.AssumeRoleWithWebIdentityOutput:
			complete = isComplete(answer.Credentials)
		case *sso.GetRoleCredentialsOutput:
			complete = answer.RoleCredentials != nil
		}
		if err == nil && !complete {
			err = errors.New("the answer has no credentials")
		}
		return out, metadata, err
	}
	return stack.Initialize.Add(middleware.InitializeMiddlewareFunc("refuseEmptyAnswers", check), middleware.Before)
}

func isComplete(c *ststypes.Credentials) bool {
	return c != nil && c.AccessKeyId != nil && c.SecretAccessKey != nil && c.SessionToken != nil && c.Expiration != nil
}
