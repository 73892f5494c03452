package search

import "time"

// A heat takes some tens of microseconds, and the first comes only after a search
// has shown that it is long. All heats in a gigabyte cost less than a millisecond.
const (
	heat       = 64 << 10
	firstStint = 1 << 20
	maxStint   = 256 << 20
	minTimed   = 2 << 10 // a smaller piece is not worth a look at the clock
)

// A race picks among engines that give the same answers, by timing them on the text
// itself. Which is fastest depends on how common some string is, and no estimate
// knows that "took" is on every line of this log and "retry" on none.
//
// Each engine runs for a heat, and then the winner for a stint, which grows for as
// long as it keeps winning.
type race struct {
	engines []engine // the likeliest winner first
	winner  int
	stint   int

	left    int // the bytes to go in this stint or heat
	running int // the engine in its heat, or -1 during a stint
	spent   time.Duration
	best    time.Duration // of this round
	leader  int           // whose that is
}

func newRace(engines []engine) *race {
	return &race{engines: engines, stint: firstStint, left: firstStint, running: -1}
}

// engine returns the one whose turn it is.
func (r *race) engine() engine {
	if r.running < 0 {
		return r.engines[r.winner]
	}
	return r.engines[r.running]
}

// record takes note that the engine has read so many bytes in that time.
func (r *race) record(bytes int, took time.Duration) {
	if r.left, r.spent = r.left-bytes, r.spent+took; r.left > 0 {
		return
	}
	if pace := r.spent * heat / time.Duration(heat-r.left); r.running == 0 || r.running > 0 && pace < r.best {
		r.best, r.leader = pace, r.running
	}
	if r.running, r.left, r.spent = r.running+1, heat, 0; r.running < len(r.engines) {
		return
	}
	if r.stint = min(4*r.stint, maxStint); r.leader != r.winner {
		r.winner, r.stint = r.leader, firstStint // it may have been luck
	}
	r.running, r.left = -1, r.stint
}

func (r *race) describe() Engine {
	d := r.engines[0].describe()
	for _, rival := range r.engines[1:] {
		d.Rivals = append(d.Rivals, rival.describe())
	}
	return d
}
