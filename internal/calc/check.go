package calc

import (
	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/wire"
)

// checkResult takes what [Result.Encode] has appended, and reports whether that is known.
func checkResult(r *wire.Reader) (known bool) {
	const allKinds = 2*quantity.Time - 1
	head := r.Bytes(1)
	if r.Failed() || head[0] == 0 {
		return false
	}
	r.Require(head[0]&1 == 1 && quantity.Kind(head[0]>>1) <= allKinds)
	if n := decimal.Read(r); n.Sign() != 0 {
		_, power := n.Leading()
		r.Require(power < greatestPower)
	}
	return true
}
