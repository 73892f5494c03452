package related

import (
	"hash/maphash"

	"github.com/sgrep/sgrep/internal/output"
)

// maxMessages is how many are remembered. Later ones may be shown twice.
const maxMessages = 1 << 15

// Once returns a console that shows no message twice, although both passes meet its cause.
func Once(console output.Console) output.Console {
	return &onceConsole{Console: console, seed: maphash.MakeSeed(), shown: make(map[uint64]bool)}
}

type onceConsole struct {
	output.Console
	seed  maphash.Seed
	shown map[uint64]bool // by the hash of a subject
}

// A subject is what a message is about. An input gets one warning for each cause, at whatever line.
type subject struct {
	input, text string
	line        int64
}

func (c *onceConsole) Report(m output.Message) {
	s := subject{input: m.Input, text: m.Err.Error()}
	if m.Failure {
		s.line = m.Line
	}
	hash := maphash.Comparable(c.seed, s)
	if c.shown[hash] {
		return
	}
	if len(c.shown) < maxMessages {
		c.shown[hash] = true
	}
	c.Console.Report(m)
}
