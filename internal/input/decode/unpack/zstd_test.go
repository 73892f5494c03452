package unpack

import "testing"

// Otherwise it and a frame of the largest size would be two batches, and no second frame would be decoded beside them.
func TestASkippableFrameNeedsNoRoom(t *testing.T) {
	frame := []byte("\x50\x2a\x4d\x18\x04\x00\x00\x00size")
	if size, room := measureZstd(append(frame, "next"...)); size != len(frame) || room != 0 {
		t.Errorf("got %d bytes that need %d", size, room)
	}
}
