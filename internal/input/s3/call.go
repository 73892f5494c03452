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

// maxMoves is how often one call may be sent on to another region.
const maxMoves = 2

// A call is one operation on a bucket, with all the attempts that it takes.
type call struct {
	ctx     context.Context
	bucket  *Bucket
	session *session
	sent    bool // whether a further request is a retry
	effort
}

// An effort is what a call has tried since it last made progress.
type effort struct {
	retries      int
	pause        time.Duration
	moves        int
	keysRenewed  bool
	clockChanged bool
}

// An attempt is what one request was made with.
type attempt struct {
	place    *address
	keys     *awsconfig.Keys // nil if it is not signed
	signed   time.Time
	round    int   // of the pacer
	progress int64 // of the pacer, before the wait for that round
}

func (b *Bucket) newCall(ctx context.Context) (call, error) {
	s, err := b.client.session()
	return call{ctx: ctx, bucket: b, session: s}, err
}

// do returns an answer with a status of 2xx, or the error that no further attempt would remove.
func (c *call) do(r request) (*http.Response, error) {
	for {
		a, err := c.prepare()
		if err != nil {
			return nil, err
		}
		response, err := c.send(r, a)
		switch {
		case err != nil:
			err = c.retryAfter(err)
		case response.StatusCode/100 == 2:
			c.bucket.pacer.succeed(a.round)
			return response, nil
		default:
			err = c.remedy(readRefusal(response, a.keys), response.Header, a)
		}
		if err != nil {
			return nil, err
		}
	}
}

// prepare waits until a request may be sent, and returns what to make it with.
func (c *call) prepare() (a attempt, err error) {
	a.progress = c.bucket.pacer.progress()
	a.round, err = c.bucket.pacer.wait(c.ctx)
	if err != nil {
		return a, err
	}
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
		return c.slowDown(r, network.RetryAfter(header), a)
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

// slowDown makes all requests to the bucket wait. Throttling uses up no retry while the store serves
// other requests, as that is progress.
func (c *call) slowDown(r *refusal, retryAfter time.Duration, a attempt) error {
	b := c.bucket
	if c.retries >= c.session.retries {
		return r
	}
	if !r.isThrottling() || b.pacer.progress() == a.progress {
		c.retries++
	}
	wait := b.pacer.slowDown(a.round, retryAfter)
	if reporter := b.client.Dialer.Reporter; reporter != nil && wait >= time.Second && !b.warned.Swap(true) {
		reporter.Notice(scheme+b.name, fmt.Sprintf("%v; trying again in %v", r, wait.Round(time.Second)))
	}
	return nil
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
