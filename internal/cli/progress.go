package cli

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/input/bucket"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/pipeline"
)

const (
	progressDelay = 2 * time.Second
	progressTick  = 250 * time.Millisecond
)

// showProgress keeps a line on the terminal once the search has taken a while, unless
// somebody is typing its input. It returns a function that takes the line away for good.
func showProgress(config *pipeline.Config, run *pipeline.Run, console *console) (stop func()) {
	typed := func(s source.Source) bool {
		file := s.Info().File
		return file != nil && term.IsTerminal(int(file.Fd()))
	}
	if !config.Progress || slices.ContainsFunc(config.Sources, typed) {
		return func() {}
	}
	start, stopped := time.Now(), make(chan struct{})
	go func() {
		size := sync.OnceValue(run.Size)
		for wait := progressDelay; ; wait = progressTick {
			select {
			case <-stopped:
				return
			case <-time.After(wait):
			}
			line := progressLine(run.Progress(), size(), time.Since(start)) + trafficLine(run.Traffic())
			run.Console().BetweenLines(func() { console.setStatus(line) })
		}
	}()
	return func() {
		close(stopped)
		console.endStatus()
	}
}

// trafficLine returns what is added to the line if a bucket is searched.
func trafficLine(t bucket.Traffic) string {
	if t.Requests == 0 {
		return ""
	}
	return fmt.Sprintf("; %d objects, %d requests, %s fetched", t.Objects, t.Requests, formatSize(float64(t.Bytes)))
}

func progressLine(done, total int64, elapsed time.Duration) string {
	rate := float64(done) / elapsed.Seconds()
	line := fmt.Sprintf("%s, %s/s", formatSize(float64(done)), formatSize(rate))
	if done > 0 && done <= total {
		left := time.Duration(float64(total-done) / rate * float64(time.Second))
		line += fmt.Sprintf(", %.0f%%, %v left", 100*float64(done)/float64(total), left.Round(time.Second))
	}
	return line
}
