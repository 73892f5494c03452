package pipeline

import (
	"io"
	"sync/atomic"
)

// A meter counts the bytes of input, as they are stored.
type meter struct {
	bytes atomic.Int64
	count func(int) // nil if nobody is looking
}

func newMeter(wanted bool) *meter {
	m := new(meter)
	if wanted {
		m.count = func(n int) { m.bytes.Add(int64(n)) }
	}
	return m
}

// reader returns r with its bytes counted.
func (m *meter) reader(r io.ReadCloser) io.ReadCloser {
	if m.count == nil {
		return r
	}
	return meteredReader{r, m.count}
}

type meteredReader struct {
	io.ReadCloser
	count func(int)
}

func (r meteredReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	r.count(n)
	return n, err
}
