package totals

import (
	"bytes"
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/sys/spool"
)

// rowsOnScreen returns how many of the first rows a drawing needs, or zero for all.
func (s *shape) rowsOnScreen() int64 {
	if fitting := int64(s.Screen.Rows()); s.steps == nil && (s.Rows == 0 || s.Rows > fitting) {
		return fitting
	}
	return s.Rows
}

// fitSteps picks steps whose rows fit the screen, if there is one. It takes records that are by the second, and adds them to a sorter by those steps.
func (s *shape) fitSteps(records spool.Records, into *spool.Sorter) (*steps, error) {
	fitting := &steps{length: usualStep, zone: s.zone}
	if s.Screen != nil {
		span, labels, err := measure(records)
		if err != nil {
			return nil, err
		}
		const leastSteps = 8
		fitting.length = pickStep(span, max(s.Screen.Rows()/max(labels, 1), leastSteps))
	}
	var key []byte
	return fitting, records(func(r spool.Record) error {
		at := labelSize(r.Key)
		start, _ := fitting.bounds(time.Unix(stepAt(r.Key[at:]), 0))
		key = appendStep(append(key[:0], r.Key[:at]...), start.Unix())
		key = append(key, r.Key[at+stepSize:]...)
		return into.Add(key, r.Value)
	})
}

// measure returns the time from the first step that was counted to the last, and the number of labels.
func measure(records spool.Records) (span time.Duration, labels int, _ error) {
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	var label []byte
	err := records(func(r spool.Record) error {
		at := labelSize(r.Key)
		if !bytes.Equal(r.Key[:at], label) {
			label = append(label[:0], r.Key[:at]...)
			labels++
		}
		first = min(first, stepAt(r.Key[at:]))
		last = max(last, stepAt(r.Key[at:]))
		return nil
	})
	if labels == 0 {
		return 0, 0, err
	}
	return time.Unix(last, 0).Sub(time.Unix(first, 0)), labels, err
}
