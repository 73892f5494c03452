package stamp

import "time"

// maxStepBack is how far the times of a log without dates may go back within one day.
const maxStepBack = time.Hour

// A dayWatch notices that a log without dates covers several days. A calendar puts each line
// in the 24 hours before the log's last change, so the times then go back once a day. In a
// file, those steps are counted beforehand, and so each line gets its day.
type dayWatch struct {
	last     time.Time
	wentBack int64 // first at this line, or zero
	steps    int

	previewed bool
	counted   bool // whether the preview has found any steps
	left      int  // how many of those are still to come
}

func (w *dayWatch) observe(t time.Time, line int64) {
	if w.last.Sub(t) > maxStepBack {
		w.steps++
		w.left = max(w.left-1, 0)
		if w.wentBack == 0 {
			w.wentBack = line
		}
	}
	w.last = t
}

func (w *dayWatch) endPreview() {
	w.previewed = true
	w.counted = w.steps > 0
	w.left = w.steps
}

func (w *dayWatch) doubt() *Doubt {
	if w.counted {
		return &Doubt{Cause: SeveralDays, text: "the times have no dates and cover several days, which were counted back from the file's last change"}
	}
	return &Doubt{Cause: SeveralDays, text: "the times have no dates and cover several days, which were all taken for the last"}
}
