package stage

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"time"
)

// A stalledReader gives some text, and then ends the search in place of waiting for more.
type stalledReader struct {
	io.Reader
	stall context.CancelFunc
}

func (r stalledReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if errors.Is(err, io.EOF) {
		r.stall()
	}
	return n, nil
}

// answersEarly reports whether a search selects a line without reading past text.
func answersEarly(t *testing.T, s *Searcher, text io.Reader) bool {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := s.Search(ctx, stalledReader{text, cancel}, Sink{})
	return err == nil && result.Selected == 1
}

func TestAnyEndsOnTheByteThatSettlesAQuery(t *testing.T) {
	const (
		inside  = "2026-03-01T12:30:00Z "
		outside = "2026-03-01T11:30:00Z "
	)
	window := Query{Since: noon}
	for _, c := range []struct {
		query Query
		text  string
		want  bool
	}{
		{Query{And: compile(t, "user")}, "no\nuser login:", true},
		{Query{And: compile(t, "user")}, "user\nlogin:", false},
		{Query{Not: compile(t, "user")}, "login:", false},
		{window, inside + "login:", true},
		{window, outside + "login:", false},
		{window, inside + "\n\tlogin:", true},
		{window, outside + "\n\tlogin:", false},
		{window, inside + "\nlogin:", false}, // its own timestamp may yet come
		{Query{Records: true}, "login:", true},
		{Query{Records: true, Since: noon}, inside + "\n login:", true},
		{Query{Records: true, And: compile(t, "user")}, inside + "user\n login:", true},
		{Query{Records: true, And: compile(t, "user")}, inside + "user\n" + inside + "login:", false},
		{Query{Records: true, RecordStart: compile(t, "^>")[0]}, ">a\nlogin:", true},
	} {
		s := newSearcher(t, "login:", Options{Any: true, Query: &c.query})
		if got := answersEarly(t, s, iotest.OneByteReader(strings.NewReader(c.text))); got != c.want {
			t.Errorf("%+v on %q: %v, want %v", c.query, c.text, got, c.want)
		}
	}
}

func TestAnEarlyAnswerIsNeverWrong(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range trials(t, 1500) {
		c := newTrial(rng, time.Hour)
		c.opts.Any = true
		_, want := c.answer()
		text := fitfulReader{strings.NewReader(c.text[:rng.IntN(len(c.text))]), rng}
		if answersEarly(t, c.searcher(t), text) && want.Selected == 0 {
			t.Fatalf("%v: a line is selected", c)
		}
	}
}
