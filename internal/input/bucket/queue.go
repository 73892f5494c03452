package bucket

import (
	"slices"
	"sync"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// The most requests that are made ahead of their reads. With 30 ms for each, that is 2,000 objects a second,
// and 1 GiB a second of large ones.
const (
	maxQueuedRequests = 64 // for the objects that are not open yet
	maxOpenRequests   = 32 // for those that are, together
	minOpenRequests   = 4  // for each of those, however many they are
)

// withinFileLimit returns a number of requests, or fewer if their connections would use up the descriptors.
func withinFileLimit(requests int) int {
	const plenty = 4 * (maxQueuedRequests + maxOpenRequests)
	return max(requests*min(fsys.MaxOpen(), plenty)/plenty, 1)
}

// A queue makes the first requests for the objects that are going to be read next.
type queue struct {
	mu        sync.Mutex
	limit     int       // of the requests; zero until it is needed
	waiting   []*object // for their first requests, in order
	requested map[*object]int
	requests  int // the sum of those
}

func (q *queue) add(o *object) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.limit == 0 {
		q.limit = withinFileLimit(maxQueuedRequests)
		q.requested = make(map[*object]int)
	}
	q.waiting = append(q.waiting, o)
	q.advance()
}

// remove is for an object that is opened or closed. It need not be in the queue.
func (q *queue) remove(o *object) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if requests, ok := q.requested[o]; ok {
		q.requests -= requests
		delete(q.requested, o)
	} else if i := slices.Index(q.waiting, o); i >= 0 {
		q.waiting = slices.Delete(q.waiting, i, i+1)
	}
	q.advance()
}

func (q *queue) advance() {
	for len(q.waiting) > 0 && q.requests < q.limit {
		o := q.waiting[0]
		q.waiting = slices.Delete(q.waiting, 0, 1)
		q.requested[o] = o.requestFirst()
		q.requests += q.requested[o]
	}
}
