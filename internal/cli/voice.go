package cli

// A voice is one speaker's use of the console: the walk's, or a live input's. It
// has the floor from the first byte of a line to the last, so that the output of
// several interleaves by whole lines, however long.
type voice struct {
	job      *job
	speaking bool // whether it holds job.floor
}

func (j *job) newVoice() *voice { return &voice{job: j} }

func (v *voice) take() {
	if !v.speaking {
		v.job.floor.Lock()
		v.speaking = true
	}
}

func (v *voice) yield() {
	if v.speaking {
		v.speaking = false
		v.job.floor.Unlock()
	}
}

func (v *voice) Write(p []byte) (int, error) {
	v.take()
	n, err := v.job.write(p)
	if err != nil || n > 0 && p[n-1] == v.job.lineEnd() {
		v.yield()
	}
	return n, err
}

// say calls f, between two lines, with the console to itself.
func (v *voice) say(f func() error) error {
	v.take()
	defer v.yield()
	return f()
}

// lineEnd returns the byte that ends a line of the output.
func (j *job) lineEnd() byte {
	if j.format.JSON {
		return '\n'
	}
	return j.format.Terminator
}
