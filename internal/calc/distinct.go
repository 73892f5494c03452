package calc

import "github.com/sgrep/sgrep/internal/wire"

// A distinct is the number of different values. It is counted only when all else has been merged, as
// a count of some entries says nothing about their overlap with others. See [Plan.Distinct].
type distinct struct{ countIf }

func (*distinct) encode(buf []byte) []byte { return buf }

func (*distinct) merge(data []byte) []byte { return data }

func (*distinct) check(*wire.Reader, int64) {}
