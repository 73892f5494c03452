package trace

// The modulus is a prime, so that Thue-Morse strings do not collide as they do
// modulo a power of two, and is small enough to check a hash with a calculator.
const (
	base    = 256
	modulus = 1_000_003
)

// Hash returns the hash that Rabin-Karp uses in this package: s as a number in
// base 256, modulo 1,000,003.
func Hash(s []byte) (hash uint32) {
	for _, c := range s {
		hash = extend(hash, c)
	}
	return hash
}

// extend appends c to a hash, which may be up to twice the modulus.
func extend(hash uint32, c byte) uint32 { return (hash*base + uint32(c)) % modulus }

// rabinKarp compares bytes only where the window has the pattern's hash.
type rabinKarp struct {
	pattern []byte
	hash    uint32      // of the pattern
	drop    [256]uint32 // adding drop[c] takes a first byte c out of a window's hash

	begun bool
	head  uint32 // once begun, the hash of the present window without its last byte
}

func newRabinKarp(pattern []byte) *rabinKarp {
	r := &rabinKarp{pattern: pattern, hash: Hash(pattern)}
	weight := uint32(1)
	for range len(pattern) - 1 {
		weight = extend(weight, 0)
	}
	for c := range r.drop {
		r.drop[c] = modulus - uint32(c)*weight%modulus
	}
	return r
}

func (r *rabinKarp) try(window []byte) Step {
	last := len(window) - 1
	if !r.begun {
		r.begun = true
		r.head = Hash(window[:last])
	}
	hash := extend(r.head, window[last])
	r.head = hash + r.drop[window[0]]
	if hash != r.hash {
		return Step{Mismatch: -1, Shift: 1, Reason: HashDiffers, Hash: hash}
	}
	step := compareFrom(0, r.pattern, window)
	step.Hash = hash
	if !step.Found {
		step.Reason = HashCollides
	}
	return step
}

func (r *rabinKarp) skipMismatches(text []byte) (shift, comparisons int) {
	head := r.head
	last := len(r.pattern) - 1
	for ; r.begun && shift+last < len(text); shift++ {
		hash := extend(head, text[shift+last])
		if hash == r.hash {
			break
		}
		head = hash + r.drop[text[shift]]
	}
	r.head = head
	return shift, 0
}
