package blocks

import "math"

// maxLateReads is how many reads in a row may end with no chunk left under way. The reading is then
// what takes the time, and one thread does as well.
const maxLateReads = 8

// A Team is the threads that search a stream.
type Team[W any] interface {
	// Read fills the next chunk, and reports whether another may be read after it.
	Read(*Chunk[W]) (more bool)

	// WithSteps calls work with the steps for this thread.
	WithSteps(work func(Steps[W]))
}

// A StreamSchedule is for an input that one thread reads in order: the leader. Any thread scans.
//
// A read may wait for ever, so the leader starts one only if a helper is at work, or no chunk is under way.
// A helper ends as soon as no step is ready, so a stream that is quiet holds no thread.
type StreamSchedule[W any] struct {
	schedule[W]
	threads Threads

	toRead    int64 // the index of the next chunk
	helpers   int
	lateReads int
}

// NewStreamChunks returns as many chunks as a stream needs on so many threads.
func NewStreamChunks[W any](workers int) []*Chunk[W] {
	chunks := make([]*Chunk[W], workers*chunksPerWorker)
	for i := range chunks {
		chunks[i] = new(Chunk[W])
	}
	return chunks
}

// NewStreamSchedule takes its helpers from the threads.
func NewStreamSchedule[W any](chunks []*Chunk[W], threads Threads) *StreamSchedule[W] {
	s := &StreamSchedule[W]{schedule: schedule[W]{limit: math.MaxInt64, ring: chunks}, threads: threads}
	s.changed.L = &s.mu
	return s
}

// Lead reads chunks while that pays and the team allows, and returns when they are done.
func (s *StreamSchedule[W]) Lead(team Team[W]) {
	team.WithSteps(func(steps Steps[W]) {
		s.mu.Lock()
		defer s.mu.Unlock()
		for more := true; ; {
			more = more && s.toRead < s.limit && s.err == nil && s.lateReads < maxLateReads
			switch {
			case s.merge(steps): // a helper may be waiting for that
				s.changed.Broadcast()
			case more && s.mayRead(team):
				more = s.read(team)
			case s.step(steps):
				s.changed.Broadcast()
			case !more && s.helpers == 0:
				return
			default:
				s.changed.Wait()
			}
		}
	})
}

// mayRead starts a helper if there is work for one.
func (s *StreamSchedule[W]) mayRead(team Team[W]) bool {
	underWay := s.toRead - s.toMerge
	if (s.toScan < s.toRead || underWay > 0 && s.helpers == 0) && s.threads.Acquire(1) == 1 {
		s.helpers++
		go team.WithSteps(s.help)
	}
	return underWay == 0 || s.helpers > 0 && underWay < int64(len(s.ring))
}

func (s *StreamSchedule[W]) read(team Team[W]) (more bool) {
	c := s.ring[s.toRead%int64(len(s.ring))]
	s.unlocked(c, reading, func() { more = team.Read(c) })
	s.lateReads++
	if s.toMerge < s.toRead {
		s.lateReads = 0
	}
	s.toRead++
	return more
}

func (s *StreamSchedule[W]) step(steps Steps[W]) bool {
	return s.advance(steps) || s.toScan < s.toRead && s.scan(steps, s.ring[s.toScan%int64(len(s.ring))])
}

func (s *StreamSchedule[W]) help(steps Steps[W]) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.step(steps) {
		s.changed.Broadcast()
	}
	s.threads.release()
	s.helpers--
	s.changed.Broadcast()
}
