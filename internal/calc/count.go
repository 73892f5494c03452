package calc

import "github.com/sgrep/sgrep/internal/wire"

// A count is the number of a group's entries, which the caller keeps.
type count struct{}

func (*count) add(*operand) int { return 0 }

func (*count) encode(buf []byte) []byte { return buf }

func (*count) merge(data []byte) []byte { return data }

func (*count) check(*wire.Reader, int64) {}

func (*count) result(_ *Term, entries int64) Result { return countResult(entries) }

// A countIf is the number of those that meet a condition.
type countIf struct{ n int64 }

func (c *countIf) add(*operand) int {
	c.n++
	return 0
}

func (c *countIf) encode(buf []byte) []byte { return appendCount(buf, c.n) }

func (c *countIf) merge(data []byte) []byte {
	n, rest := cutCount(data)
	c.n += n
	return rest
}

func (*countIf) check(r *wire.Reader, entries int64) { r.Count(entries) }

func (c *countIf) result(*Term, int64) Result { return countResult(c.n) }
