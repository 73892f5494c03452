package hint

import "sync"

// A Head keeps the first bytes that are written to it, so that a pipe can be sampled after its search.
type Head struct {
	mu   sync.Mutex // a decoder may still be reading ahead when the search has ended
	kept []byte
}

// Write never fails.
func (h *Head) Write(p []byte) (int, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.kept = append(h.kept, p[:min(len(p), sampleSize-len(h.kept))]...)
	return len(p), nil
}

func (h *Head) bytes() []byte {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.kept
}
