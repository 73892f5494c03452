package mask

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

const (
	cacheSlots = 1 << 11
	cacheSize  = 64 << 10 // of the keys and forms, which are all forgotten when they take more
)

// A Cache has the forms of recent messages, for one thread. Most messages differ from a recent one only in their
// digits, and no rule tells one digit from another. So the key of a message has 0 for each digit.
type Cache struct {
	seed  maphash.Seed
	slots [cacheSlots]cached // by the hash of the key
	text  []byte

	key  [MaxMessage]byte
	form []byte
}

// A cached is where a key and its form are in the text of a cache.
type cached struct{ key, form span }

// NewCache returns an empty one.
func NewCache() *Cache { return &Cache{seed: maphash.MakeSeed()} }

// Form returns what [Append] makes of a message. It is valid until the next call.
func (c *Cache) Form(message []byte) []byte {
	if len(message) < 8 || len(message) > MaxMessage {
		c.form = Append(c.form[:0], message)
		return c.form
	}
	key := c.keyOf(message)
	slot := &c.slots[maphash.Bytes(c.seed, key)%cacheSlots]
	if bytes.Equal(slot.key.of(c.text), key) {
		return slot.form.of(c.text)
	}
	c.form = Append(c.form[:0], message)
	if hasVersion(c.form) {
		return c.form
	}
	if len(c.text) > cacheSize {
		c.text = c.text[:0]
		clear(c.slots[:])
	}
	*slot = cached{key: c.keep(key), form: c.keep(c.form)}
	return c.form
}

// hasVersion is for a form such as that of GET /api/v2. No other keeps a digit of its message.
func hasVersion(form []byte) bool {
	return bytes.Contains(form, []byte("/v")) && slices.ContainsFunc(form, ascii.IsDigit)
}

func (c *Cache) keep(text []byte) span {
	start := len(c.text)
	c.text = append(c.text, text...)
	return span{int32(start), int32(len(c.text))}
}

// keyOf needs eight bytes or more. Its last step overlaps the one before.
func (c *Cache) keyOf(message []byte) []byte {
	key, last := c.key[:len(message)], len(message)-8
	for at := 0; at < last; at += 8 {
		binary.LittleEndian.PutUint64(key[at:at+8], zeroDigits(binary.LittleEndian.Uint64(message[at:at+8])))
	}
	binary.LittleEndian.PutUint64(key[last:], zeroDigits(binary.LittleEndian.Uint64(message[last:])))
	return key
}

// zeroDigits makes a 0 of each digit among eight bytes.
func zeroDigits(eight uint64) uint64 {
	const ones, lows, highs = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f, 0x8080808080808080
	values := eight ^ ones*'0'
	digits := highs &^ (values&lows + ones*(0x80-10) | values) // the high bit of each value below 10
	return eight &^ (digits >> 7 * 0x0f)
}
