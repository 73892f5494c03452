package awsconfig

import (
	"context"
	"errors"
	"os"
	"strings"
	"sync/atomic"
	"time"
	"unicode"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/credentials/ec2rolecreds"
	"github.com/aws/aws-sdk-go-v2/feature/ec2/imds"
)

// Temporary keys are renewed this long before they expire, but are kept for at least minUse: by a
// clock that is wrong, they may have expired when they arrive.
const (
	renewalLead = 5 * time.Minute
	minUse      = time.Minute
)

// Keys are what requests are signed with.
type Keys struct {
	aws.Credentials
	instanceRegion string // where this machine is, if they are those of its role
}

// AreIn reports whether a text holds one of the keys. k may be nil.
func (k *Keys) AreIn(text string) bool {
	if k == nil {
		return false
	}
	holds := func(secret string) bool { return secret != "" && strings.Contains(text, secret) }
	return holds(k.AccessKeyID) || holds(k.SecretAccessKey) || holds(k.SessionToken)
}

func (k *Keys) equal(other *Keys) bool {
	return k.AccessKeyID == other.AccessKeyID && k.SecretAccessKey == other.SecretAccessKey && k.SessionToken == other.SessionToken
}

// Credentials give keys to any number of goroutines. Only one at a time looks for new ones, and the
// others share its result, also if that is an error.
type Credentials struct {
	opts   Options
	turn   chan struct{} // full while a goroutine looks for keys
	latest atomic.Pointer[lookup]
}

// A lookup is the result of looking for keys.
type lookup struct {
	keys    *Keys
	err     error
	renewAt time.Time // zero for never
	refused bool      // whether the store has refused these keys, and there are no others
}

func newCredentials(opts Options) *Credentials {
	return &Credentials{opts: opts, turn: make(chan struct{}, 1)}
}

// Keys returns the keys to use now.
func (c *Credentials) Keys(ctx context.Context) (*Keys, error) {
	l := c.latest.Load()
	if l == nil || !l.renewAt.IsZero() && time.Now().After(l.renewAt) {
		l = c.lookAfter(ctx, l, func(next *lookup) {
			if next.err != nil && l != nil { // the old ones have some minutes left
				*next = lookup{keys: l.keys, renewAt: time.Now().Add(minUse)}
			}
		})
	}
	return l.keys, l.err
}

// Replace looks for other keys than those that the store has refused, and reports whether there are any.
func (c *Credentials) Replace(ctx context.Context, refused *Keys) (bool, error) {
	l := c.latest.Load()
	if l.err == nil && l.keys.equal(refused) && !l.refused {
		l = c.lookAfter(ctx, l, func(next *lookup) { next.refused = next.err == nil && next.keys.equal(refused) })
	}
	return l.err == nil && !l.keys.equal(refused), l.err
}

// lookAfter returns the lookup that follows old. If there is none yet, it makes one, and lets
// amend change it before others see it.
func (c *Credentials) lookAfter(ctx context.Context, old *lookup, amend func(*lookup)) *lookup {
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		return &lookup{err: ctx.Err()}
	}
	if l := c.latest.Load(); l != old {
		return l
	}
	l := new(lookup)
	l.keys, l.err = findKeys(ctx, c.opts)
	if ctx.Err() != nil {
		return &lookup{err: ctx.Err()}
	}
	if l.err == nil && l.keys.CanExpire {
		l.renewAt = time.Now().Add(max(time.Until(l.keys.Expires)-renewalLead, minUse))
	}
	amend(l)
	c.latest.Store(l)
	return l
}

// findKeys reads the files anew each time, as another program may have put new keys there.
func findKeys(ctx context.Context, opts Options) (*Keys, error) {
	settings, err := loadSettings(ctx, opts)
	if err != nil {
		return nil, err
	}
	env := source[config.EnvConfig](settings)
	if os.Getenv("AWS_ACCESS_KEY_ID") != "" && !env.Credentials.HasKeys() { // the SDK would go on to other keys
		return nil, errors.New("AWS_ACCESS_KEY_ID is set, but AWS_SECRET_ACCESS_KEY is not")
	}
	profile := source[config.SharedConfig](settings)
	sdk, err := loadSDK(ctx, opts, asCommandLine(env, profile))
	if err != nil {
		return nil, err
	}
	found, err := sdk.Credentials.Retrieve(ctx)
	if err != nil || !found.HasKeys() {
		return nil, credentialsError(err, sourcesOf(sdk.Credentials))
	}
	if strings.ContainsFunc(found.AccessKeyID+found.SecretAccessKey+found.SessionToken, unicode.IsControl) {
		return nil, errors.New("the credentials have a control character in them, such as the end of a line")
	}
	keys := &Keys{Credentials: found}
	if found.Source == ec2rolecreds.ProviderName && env.Region == "" && profile.Region == "" {
		if answer, err := imds.NewFromConfig(sdk).GetRegion(ctx, nil); err == nil {
			keys.instanceRegion = answer.Region
		}
	}
	return keys, nil
}

func sourcesOf(provider aws.CredentialsProvider) []aws.CredentialSource {
	if p, ok := provider.(aws.CredentialProviderSource); ok {
		return p.ProviderSources()
	}
	return nil
}
