package members

import (
	"slices"
	"sync"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// batchSize is the text, or the packed bytes, after which a batch takes no more members. That is half
// a millisecond of work or more, beside which it costs little to wake a thread.
const batchSize = 1 << 20

// oneTeam is held by the only team that there may be. One bounds the memory, and keeps all threads busy.
var oneTeam sync.Mutex

// A batch is some members in a row, which one thread decodes.
type batch struct {
	packed []byte
	sizes  []int // of the members in packed
	room   int   // that their text needs

	decoded chan struct{} // gets a value when the rest is set
	text    []byte
	ok      bool
}

func (b *batch) decode(decode Decoder) {
	room := longbuf.Grow(b.text[:0], b.room)[:b.room]
	packed := b.packed
	made := 0
	b.ok = true
	for i := 0; i < len(b.sizes) && b.ok; i++ {
		var n int
		n, b.ok = decode(packed[:b.sizes[i]], room[made:])
		packed = packed[b.sizes[i]:]
		made += n
	}
	b.text = room[:made]
	b.decoded <- struct{}{}
}

// A team is the reader's goroutine and its helpers. The reader cuts the input into batches and gives
// out their text in order. Whenever the next is not ready, it decodes one too.
type team struct {
	format  Format
	threads int
	input   *lookahead
	decoder Decoder // the reader's

	todo    chan *batch
	helpers sync.WaitGroup

	idle   []*batch
	queue  []*batch // in the order of the input
	ready  bool     // whether the first of those has been decoded
	unread []byte   // of its text
}

// startTeam returns nil if there is a team already.
func startTeam(format Format, input *lookahead, threads int) *team {
	if !oneTeam.TryLock() {
		return nil
	}
	batches := threads + 1 // one is being read
	t := &team{format: format, threads: threads, input: input, decoder: format.NewDecoder(), todo: make(chan *batch, batches)}
	for range batches {
		t.idle = append(t.idle, &batch{decoded: make(chan struct{}, 1)})
	}
	for range threads - 1 {
		t.helpers.Go(t.help)
	}
	input.wanted = 1
	return t
}

func (t *team) help() {
	var decoder Decoder
	for b := range t.todo {
		if decoder == nil {
			decoder = t.format.NewDecoder()
		}
		b.decode(decoder)
	}
}

// read returns zero if the team cannot decode what comes next.
func (t *team) read(p []byte) int {
	for len(t.unread) == 0 {
		if t.ready {
			t.idle = append(t.idle, t.queue[0])
			t.queue = slices.Delete(t.queue, 0, 1)
			t.ready = false
		}
		t.handOut()
		if len(t.queue) == 0 {
			return 0
		}
		first := t.queue[0]
		t.await(first)
		t.ready = true
		if !first.ok {
			return 0
		}
		t.unread = first.text
	}
	n := copy(p, t.unread)
	t.unread = t.unread[n:]
	return n
}

// handOut fills the idle batches, as far as the input allows. Of the largest, each thread gets only one.
func (t *team) handOut() {
	for len(t.idle) > 0 && t.room() <= (t.threads-1)*MaxRoom {
		b := t.idle[len(t.idle)-1]
		if !t.cut(b) {
			return
		}
		t.idle = t.idle[:len(t.idle)-1]
		t.queue = append(t.queue, b)
		t.todo <- b
	}
}

// room returns what the text of the queue needs.
func (t *team) room() (sum int) {
	for _, b := range t.queue {
		sum += b.room
	}
	return sum
}

// cut moves members from the input to a batch, and reports whether there were any.
func (t *team) cut(b *batch) bool {
	b.packed = b.packed[:0]
	b.sizes = b.sizes[:0]
	b.room = 0
	for b.room < batchSize && len(b.packed) < batchSize {
		data := t.input.unread()
		size, room := t.format.Measure(data)
		if size == 0 && t.input.wantMore() {
			continue
		}
		if size == 0 || size > maxPacked-len(b.packed) || room > MaxRoom-b.room {
			break
		}
		b.packed = append(longbuf.Grow(b.packed, size), data[:size]...)
		b.sizes = append(b.sizes, size)
		b.room += room
		t.input.pos += size
	}
	return len(b.sizes) > 0
}

func (t *team) await(first *batch) {
	for len(first.decoded) == 0 {
		select {
		case <-first.decoded:
			return
		case b := <-t.todo:
			b.decode(t.decoder)
		}
	}
	<-first.decoded
}

// giveUp puts all batches back into the input, and returns the room that their text needed.
func (t *team) giveUp() (room int) {
	room = t.room()
	t.cancel()
	for i, b := range slices.Backward(t.queue) {
		if i > 0 || !t.ready {
			<-b.decoded
		}
		t.input.putBack(b.packed)
	}
	t.idle = append(t.idle, t.queue...)
	t.queue = t.queue[:0]
	t.ready = false
	return room
}

// cancel keeps the helpers from beginning any batch that has been handed out.
func (t *team) cancel() {
	for {
		select {
		case b := <-t.todo:
			b.decoded <- struct{}{}
		default:
			return
		}
	}
}

func (t *team) stop() {
	t.cancel()
	close(t.todo)
	t.helpers.Wait()
	for _, b := range append(t.idle, t.queue...) {
		longbuf.Free(b.packed)
		longbuf.Free(b.text)
	}
	oneTeam.Unlock()
}
