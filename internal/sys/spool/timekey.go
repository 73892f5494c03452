package spool

import (
	"encoding/binary"
	"time"
)

// TimeKeySize is the length of a [TimeKey].
const TimeKeySize = 12

// A TimeKey sorts as its time does. The zero key is before any time.
type TimeKey [TimeKeySize]byte

// KeyOf returns the key of a time.
func KeyOf(t time.Time) (key TimeKey) {
	binary.BigEndian.PutUint64(key[:], uint64(t.Unix())^1<<63)
	binary.BigEndian.PutUint32(key[8:], uint32(t.Nanosecond()))
	return key
}

// TimeOf returns the time of a key that starts with a [TimeKey].
func TimeOf(key []byte) time.Time {
	return time.Unix(int64(binary.BigEndian.Uint64(key)^1<<63), int64(binary.BigEndian.Uint32(key[8:])))
}
