package delivery

import (
	"testing"

	"github.com/sgrep/sgrep/search"
)

func TestQueueIsReadAtTwoPlacesWithoutReloading(t *testing.T) {
	var q Queue
	q.Reset(1)
	defer q.spill.Close()
	for i := range int64(10 * QueuePage) {
		q.Push([]search.Span{{Start: i, End: i + 1}})
	}
	q.At(0)
	q.At(5 * QueuePage)
	q.spill.Close() // so that a further read would fail
	for i := range int64(100) {
		if q.At(i).Start != i || q.At(5*QueuePage+i).Start != 5*QueuePage+i || q.err != nil {
			t.Fatalf("at %d: %v", i, q.err)
		}
	}
}
