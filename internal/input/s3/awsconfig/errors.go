package awsconfig

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os/exec"
	"slices"
	"strings"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/credentials/processcreds"
	"github.com/aws/smithy-go"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"github.com/sgrep/sgrep/internal/input/network"
)

// IsErrorCode reports whether a text from a server has the form of a code such as NoSuchKey. Keys,
// tokens and signatures do not.
func IsErrorCode(text string) bool {
	const upper = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	const lower = "abcdefghijklmnopqrstuvwxyz"
	return len(text) <= 48 && strings.IndexAny(text, upper) == 0 && strings.ContainsAny(text, lower) && strings.Trim(text, upper+lower+".") == ""
}

// configError describes a fault in the environment or the files. The SDK's texts for those quote only
// names and settings that are not secret, but for a URL.
func configError(err error) error {
	if _, ok := errors.AsType[config.AssumeRoleTokenProviderNotSetError](err); ok {
		return errors.New(`the profile's role needs an MFA code; enter it with: eval "$(aws configure export-credentials --format env)"`)
	}
	if missing, ok := errors.AsType[config.SharedConfigProfileNotExistError](err); ok {
		return fmt.Errorf("AWS's files have no profile %q", missing.Profile)
	}
	text := strings.Join(strings.Fields(err.Error()), " ")
	if _, ok := errors.AsType[*url.Error](err); ok {
		text = "AWS_CONTAINER_CREDENTIALS_FULL_URI is not a valid URL"
	}
	return errors.New("the configuration for AWS is not valid: " + text)
}

// credentialsError describes the failure to get keys. sources are the steps that lead to them. err is
// nil if the keys are empty.
func credentialsError(err error, sources []aws.CredentialSource) error {
	from := func(wanted ...aws.CredentialSource) bool {
		return slices.ContainsFunc(sources, func(s aws.CredentialSource) bool { return slices.Contains(wanted, s) })
	}
	switch {
	case isOfProcess(err):
		return processError(err)
	case innermostService(err) == "STS":
		return errors.New("cannot assume the role: " + causeOf(err))
	case from(aws.CredentialSourceEnvVarsSTSWebIDToken, aws.CredentialSourceProfileSTSWebIDToken):
		return errors.New("cannot read the file with the web identity's token")
	case from(aws.CredentialSourceSSO, aws.CredentialSourceSSOLegacy):
		return errors.New("cannot get credentials by SSO: " + causeOf(err) + "; if the session has ended, run aws sso login")
	case from(aws.CredentialSourceLogin):
		return errors.New("cannot get the credentials of the login: " + causeOf(err) + "; if the session has ended, run aws login")
	case from(aws.CredentialSourceHTTP):
		return errors.New("cannot get the container's credentials: " + causeOf(err))
	case from(aws.CredentialSourceIMDS):
		return errors.New("found no credentials in the environment, a profile or an instance's role; for a public bucket, give --no-sign-request")
	}
	return errors.New("cannot get credentials: " + causeOf(err))
}

func isOfProcess(err error) bool {
	_, ok := errors.AsType[*processcreds.ProviderError](err)
	return ok
}

// processError leaves out the command and its output.
func processError(err error) error {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return fmt.Errorf("the profile's credential_process has failed: %s", exit.ProcessState)
	}
	return errors.New("the profile's credential_process has not printed credentials in the form that AWS defines")
}

// innermostService returns the service that has failed first. A role's request fails in turn if there
// are no keys to sign it with.
func innermostService(err error) (service string) {
	for {
		operation, ok := errors.AsType[*smithy.OperationError](err)
		if !ok {
			return service
		}
		service = operation.ServiceID
		err = operation.Err
	}
}

// causeOf describes an error of the SDK by what its types tell, and never by a server's words.
func causeOf(err error) string {
	if err == nil {
		return "the keys are empty"
	}
	if file, ok := errors.AsType[*fs.PathError](err); ok {
		return file.Path + ": " + file.Err.Error()
	}
	if answer, ok := errors.AsType[smithy.APIError](err); ok && IsErrorCode(answer.ErrorCode()) {
		return "the service answers " + answer.ErrorCode()
	}
	if op, ok := errors.AsType[*net.OpError](err); ok {
		return network.RootCause(op).Error()
	}
	if cause := network.RootCause(err); network.IsFinal(cause) {
		return cause.Error()
	}
	if answer, ok := errors.AsType[*smithyhttp.ResponseError](err); ok && answer.HTTPStatusCode() >= 300 {
		return fmt.Sprintf("the service answers HTTP %d", answer.HTTPStatusCode())
	}
	if innermostService(err) != "" {
		return "the service gives no valid answer"
	}
	return "the token or the keys that it needs are missing, expired or not valid"
}
