package s3

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/s3/awsconfig"
)

const (
	// maxMoves is how often one call may be sent on to another region.
	maxMoves = 2

	// spareAttempts is how often a bucket that has served other requests may throttle a call before that uses up retries.
	// The pauses start at half of the first one of a retry, and double up to maxDoublings times: 8 to 16 seconds in all.
	spareAttempts = 9
	maxDoublings  = 5
)

// A call is one operation on a bucket, with all the attempts that it takes.
type call struct {
	ctx      context.Context
	bucket   *Bucket
	session  *session
	sent     bool  // whether a further request is a retry
	progress int64 // of the pacer, when the call was last refused, or else began
	effort
}

// An effort is what a call has tried since it last made progress.
type effort struct {
	retries      int
	throttled    int // the refusals that have used up no retry
	pause        time.Duration
	moves        int
	keysRenewed  bool
	clockChanged bool
}

// An attempt is what one request was made with.
type attempt struct {
	place  *address
	keys   *awsconfig.Keys // nil if it is not signed
	signed time.Time
}

func (b *Bucket) newCall(ctx context.Context) (call, error) {
	s, err := b.client.session()
	return call{ctx: ctx, bucket: b, session: s}, err
}

// do returns an answer with a status of 2xx, or the error that no further attempt would remove.
func (c *call) do(r request) (*http.Response, error) {
	pacer := &c.bucket.pacer
	began := pacer.progress()
	c.progress = began
	for {
		if err := pacer.wait(c.ctx); err != nil {
			return nil, err
		}
		response, err := c.try(r)
		if err != nil && c.ctx.Err() == nil && isOfAllKeys(err) {
			err = unusable(err.Error())
			if pacer.progress() == began {
				pacer.fail(err)
			}
		}
		if response != nil || err != nil {
			return response, err
		}
	}
}

// try makes one attempt. It returns neither an answer nor an error if another is to follow.
func (c *call) try(r request) (*http.Response, error) {
	a, err := c.prepare()
	if err != nil {
		return nil, err
	}
	response, err := c.send(r, a)
	switch {
	case err != nil:
		return nil, c.retryAfter(err)
	case response.StatusCode/100 != 2:
		return nil, c.remedy(readRefusal(response, a.keys), response.Header, a)
	}
	c.bucket.pacer.succeed()
	return response, nil
}

// prepare returns what to make a request with.
func (c *call) prepare() (a attempt, err error) {
	if c.session.Credentials != nil {
		a.keys, err = c.session.Credentials.Keys(c.ctx)
		if err != nil {
			return a, c.credentialsError(err)
		}
	}
	if c.bucket.place.Load() == nil {
		first, err := addressOf(c.bucket.name, c.session.FirstRegion(a.keys), &c.session.Config)
		if err != nil {
			return a, err
		}
		c.bucket.place.CompareAndSwap(nil, first)
	}
	a.place = c.bucket.place.Load()
	a.signed = c.session.clock.now()
	return a, nil
}

func (c *call) credentialsError(err error) error {
	if c.ctx.Err() != nil {
		return context.Cause(c.ctx)
	}
	return unusable(err.Error())
}

// remedy removes the cause of a refusal, or waits for it to pass. If it cannot, it returns an error.
func (c *call) remedy(r *refusal, header http.Header, a attempt) error {
	aboutSignature := a.keys != nil && (r.isDenial() || r.status == http.StatusBadRequest)
	mayBeElsewhere := r.isMisdirected() || r.status == http.StatusBadRequest
	switch {
	case r.isOfStore():
		return c.slowDown(r, network.RetryAfter(header))
	case mayBeElsewhere && r.region != "" && r.region != a.place.region && c.moves < maxMoves:
		c.moves++
		return c.moveTo(r.region)
	case aboutSignature && !c.clockChanged && c.session.clock.correct(a.signed, header):
		c.clockChanged = true
		return nil
	case aboutSignature && !c.keysRenewed && r.isOfStaleKeys():
		c.keysRenewed = true
		renewed, err := c.session.Credentials.Replace(c.ctx, a.keys)
		if err != nil {
			return c.credentialsError(fmt.Errorf("%w, and %w", r, err))
		}
		if renewed {
			return nil
		}
	}
	return r
}

// moveTo sends the bucket's requests to another region. The address in a redirect is never used,
// so credentials go only to AWS, or to the endpoint that the user has named.
func (c *call) moveTo(region string) error {
	place, err := addressOf(c.bucket.name, region, &c.session.Config)
	if err == nil {
		c.bucket.place.Store(place)
	}
	return err
}

// slowDown waits after a fault of the store. S3 throttles a share of the requests, also for the load of other clients,
// so only the refused call waits, unless the store names a time. Throttling uses up no retry while others are served.
func (c *call) slowDown(r *refusal, retryAfter time.Duration) error {
	b := c.bucket
	if c.retries >= c.session.retries {
		return r
	}
	served := b.pacer.progress()
	pause := b.pacer.first / 2 << min(c.throttled, maxDoublings)
	if r.isThrottling() && (served > c.progress || served > 0 && c.throttled < spareAttempts) {
		c.throttled++
	} else {
		c.retries++
		c.pause = longer(c.pause, b.pacer.first)
		pause = max(pause, c.pause)
	}
	c.progress = served
	wait := max(pause, b.pacer.holdBack(retryAfter))
	if reporter := b.client.Dialer.Reporter; reporter != nil && wait >= time.Second && !b.warned.Swap(true) {
		reporter.Notice(scheme+b.name, fmt.Sprintf("%v; trying again in %v", r, wait.Round(time.Second)))
	}
	network.Sleep(c.ctx, pause+jitter(pause))
	return context.Cause(c.ctx)
}

// retryAfter waits before another attempt, or returns the error if there is to be none.
func (c *call) retryAfter(err error) error {
	if c.ctx.Err() != nil {
		return context.Cause(c.ctx)
	}
	if _, passing := errors.AsType[passingError](err); !passing || c.retries >= c.session.retries {
		return err
	}
	c.retries++
	pause := c.pause // none at first: a store closes connections that have been idle
	c.pause = longer(c.pause, pauseGrowth*c.bucket.pacer.first)
	network.Sleep(c.ctx, pause+jitter(pause))
	return context.Cause(c.ctx)
}
