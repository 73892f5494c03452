package calc

import (
	"encoding/binary"
	"slices"

	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/wire"
)

// A bucket stands for the values that round to one number. Its first three digits are, for each power of ten:
//
//	100, 102 ... 248    250, 255 ... 495    500, 510 ... 990
//
// So no value is off by more than 1 in 101, and one of two digits is exact. Buckets are in the order of their values,
// and that of zero is 0. They take no floats to work out, so they are the same on all machines.
type bucket int32

const (
	byTwos    = 75
	byFives   = 50
	byTens    = 50
	perDecade = byTwos + byFives + byTens

	// The powers of all numbers that can be read, and of their sums, are between these.
	leastPower    = -1000
	greatestPower = 1900
)

func bucketOf(n decimal.Number) bucket {
	if n.Sign() == 0 {
		return 0
	}
	digits, power := n.Leading() // four of them
	b := (power - leastPower) * perDecade
	switch {
	case digits < 2500:
		b += (digits - 1000 + 10) / 20
	case digits < 5000:
		b += byTwos + (digits-2500+25)/50
	default:
		b += byTwos + byFives + (digits-5000+50)/100
	}
	return bucket(n.Sign() * b)
}

func (b bucket) value() decimal.Number {
	switch {
	case b == 0:
		return decimal.Number{}
	case b < 0:
		return (-b).value().Neg()
	}
	var digits int64
	switch step := int64(b % perDecade); {
	case step < byTwos:
		digits = 100 + 2*step
	case step < byTwos+byFives:
		digits = 250 + 5*(step-byTwos)
	default:
		digits = 500 + 10*(step-byTwos-byFives)
	}
	return decimal.Of(digits).Shift(int(b/perDecade) + leastPower - 2)
}

// A bucketCount is a bucket in the high bits, and how many values it has in the others. Zero is none.
type bucketCount int64

const countBits = 44

func (c bucketCount) bucket() bucket { return bucket(c >> countBits) }

func (c bucketCount) count() int64 { return int64(c) & (1<<countBits - 1) }

// bucketCounts is an open hash table of the buckets that have values. Most values are in neighbouring
// buckets. Those get neighbouring slots, so they seldom collide, and take few lines of the cache.
type bucketCounts struct {
	slots []bucketCount
	used  int
}

func (t *bucketCounts) add(b bucket, n int64) (allocated int) {
	if 4*t.used >= 3*len(t.slots) {
		allocated = t.grow()
	}
	const spread = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	mask := uint64(len(t.slots) - 1)
	i, step := uint64(b)&mask, uint64(b)*spread>>32|1
	for t.slots[i] != 0 && t.slots[i].bucket() != b {
		i = (i + step) & mask
	}
	if t.slots[i] == 0 {
		t.slots[i] = bucketCount(b) << countBits
		t.used++
	}
	t.slots[i] += bucketCount(n)
	return allocated
}

func (t *bucketCounts) grow() (allocated int) {
	const slotSize, leastSlots = 8, 4
	old := *t
	*t = bucketCounts{slots: make([]bucketCount, max(2*len(old.slots), leastSlots))}
	for c := range old.all {
		t.add(c.bucket(), c.count())
	}
	return slotSize * (len(t.slots) - len(old.slots))
}

func (t *bucketCounts) all(yield func(bucketCount) bool) {
	for _, c := range t.slots {
		if c != 0 && !yield(c) {
			return
		}
	}
}

// sorted appends the counts in the order of their buckets.
func (t *bucketCounts) sorted(counts []bucketCount) []bucketCount {
	for c := range t.all {
		counts = append(counts, c)
	}
	slices.Sort(counts)
	return counts
}

// at returns the bucket of the value with a rank, from 1.
func (t *bucketCounts) at(rank int64) (b bucket) {
	var room [16]bucketCount
	counts := t.sorted(room[:0])
	for i := 0; rank > 0; i++ {
		b = counts[i].bucket()
		rank -= counts[i].count()
	}
	return b
}

func (t *bucketCounts) encode(buf []byte) []byte {
	var room [16]bucketCount
	buf = appendCount(buf, int64(t.used))
	for _, c := range t.sorted(room[:0]) {
		buf = appendCount(binary.AppendVarint(buf, int64(c.bucket())), c.count())
	}
	return buf
}

// checkBuckets takes the encoded counts of so many values.
func checkBuckets(r *wire.Reader, values int64) {
	const greatest = (greatestPower - leastPower) * perDecade
	for range r.Count(min(values, 2*greatest+1)) {
		r.Signed(greatest)
		n := r.Count(values)
		r.Require(n > 0)
		values -= n
	}
	r.Require(values == 0)
}

func (t *bucketCounts) merge(data []byte) (rest []byte) {
	used, data := cutCount(data)
	for range used {
		b, size := binary.Varint(data)
		var n int64
		n, data = cutCount(data[size:])
		t.add(bucket(b), n)
	}
	return data
}
