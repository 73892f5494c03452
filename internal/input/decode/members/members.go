// Package members decodes the members of gzip, or the frames of zstd, side by side.
//
// A Reader has two ways of working. It starts with a decoder that takes the members in order. Between
// two members it may change to a team of threads, which decodes whole members in memory (team.go).
// What the team cannot do goes back to the decoder in order: a member that is too large, damaged or
// cut, or that has not all arrived. So the text and the error are always that decoder's, and it alone
// waits for input, after all earlier text has been given.
package members

import (
	"errors"
	"io"
	"slices"
)

const (
	// MaxRoom is the most memory that the text of one member may take. It is enough for a frame of pzstd at its
	// usual level. Two threads then take about 20 MiB with their input, and at most 40.
	MaxRoom   = 8<<20 + 32
	maxPacked = 3 << 20

	// warmUp is the text that is decoded in order first, so that a small input starts no threads.
	warmUp = 512 << 10
)

// A Format is a way to compress whose members stand alone.
type Format struct {
	// Measure returns the size of the member that data starts with, and the room that its text needs. Both
	// may be guesses. The size is zero if data does not have all of a member.
	Measure func(data []byte) (size, room int)

	// NewDecoder returns a Decoder for one thread.
	NewDecoder func() Decoder
}

// A Decoder puts the text of a member into room, and returns its size. It reports false
// unless the bytes are just one member, which is valid and fits.
type Decoder func(member, room []byte) (n int, ok bool)

// An InOrder decodes one member after another, and ends before anything else.
type InOrder interface {
	io.Reader

	// Reset starts it on an input. It also ends before a member if stop says so, which it
	// asks when all earlier text has been read.
	Reset(packed io.Reader, stop func() bool)

	// Unused returns the bytes that have been read from the input and not decoded.
	Unused() []byte
}

// A Reader gives just what its decoder in order would.
type Reader struct {
	format  Format
	threads int
	input   lookahead
	inOrder InOrder

	team      *team // nil until it is needed
	teamsTurn bool
	text      int64 // how much has been given
	nextTurn  int64 // the least text before the team's next turn
}

// NewReader returns a reader of what packed holds, which decodes on so many threads, with the caller's.
// It reads only on the caller's, and reads ahead only while arrived says that this will not wait.
// It must be closed.
func NewReader(packed io.Reader, arrived func() bool, format Format, inOrder InOrder, threads int) *Reader {
	r := &Reader{format: format, threads: threads, inOrder: inOrder, nextTurn: warmUp}
	r.input = lookahead{source: packed, arrived: arrived}
	inOrder.Reset(&r.input, r.passToTeam)
	return r
}

func (r *Reader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		r.input.topUp()
		if r.teamsTurn {
			n = r.readFromTeam(p)
			continue
		}
		n, err = r.inOrder.Read(p)
		if r.teamsTurn && errors.Is(err, io.EOF) {
			r.input.putBack(r.inOrder.Unused())
			err = nil
		}
	}
	r.text += int64(n)
	return n, err
}

// passToTeam is asked before each member that is decoded in order, and reports whether the team takes over.
func (r *Reader) passToTeam() bool {
	if r.text < r.nextTurn {
		return false
	}
	if r.team == nil {
		r.team = startTeam(r.format, &r.input, r.threads)
	}
	r.teamsTurn = r.team != nil && r.input.hasMore()
	return r.teamsTurn
}

// readFromTeam passes the turn back if the team has no more. The decoder in order then keeps it for
// as much text as the team has looked at in vain, so that no input makes that the larger part of the work.
func (r *Reader) readFromTeam(p []byte) int {
	n := r.team.read(p)
	if n == 0 {
		wasted := r.team.giveUp()
		r.teamsTurn = false
		r.nextTurn = r.text + 1 + int64(wasted+len(r.input.unread()))
		r.inOrder.Reset(&r.input, r.passToTeam)
	}
	return n
}

// SideBySide reports whether several threads are decoding just now.
func (r *Reader) SideBySide() bool { return r.teamsTurn }

// Unused returns the bytes that have been read from the input and not decoded.
func (r *Reader) Unused() []byte { return slices.Concat(r.inOrder.Unused(), r.input.unread()) }

// Close ends the other threads.
func (r *Reader) Close() error {
	if r.team != nil {
		r.team.stop()
		r.team = nil
	}
	r.input.free()
	if closer, ok := r.inOrder.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
