package decimal

import "github.com/sgrep/sgrep/internal/wire"

// No sum of the numbers that [Parse] takes has a larger exponent, or more bytes.
const (
	maxEncodedExponent = 990
	maxEncodedBytes    = 1 << 10
)

// Read is [Decode] for a record that may be damaged.
func Read(r *wire.Reader) Number {
	encoded := r.Unread()
	if head := r.Signed(maxEncodedExponent << flagBits); head&wideFlag != 0 {
		r.Bytes(r.Count(maxEncodedBytes))
	} else {
		r.Word()
	}
	if r.Failed() {
		return Number{}
	}
	n, _ := Decode(encoded)
	r.Require(!n.negative || n.small != uint128{} || n.large != nil)
	return n
}
