//go:build unix

package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"
)

const (
	stall   = 3 * time.Second
	timeout = time.Minute

	// A peer's first run may take maxSlowdown times as long as an earlier peer's, and jitter
	// more. Before any peer has finished, it may take maxFirstSlowdown times as long as sgrep's.
	maxSlowdown      = 2
	jitter           = 50 * time.Millisecond
	maxFirstSlowdown = 25

	// After trialRuns, only keptPeers settings of the peers are timed further.
	trialRuns = 2
	keptPeers = 3
)

// A sample is the cost of one run.
type sample struct {
	wall, cpu time.Duration
	peak      int64 // bytes
}

// A timing is what one tool did on one row.
type timing struct {
	tool    tool
	verdict verdict
	sample  // median times, and the highest peak
	runs    []sample
}

// A verdict is how a tool's first run went.
type verdict uint8

const (
	agrees verdict = iota // with sgrep
	differs
	fails // as on a pattern that it does not take
	tooSlow
)

// measure runs each tool once to warm the cache and compare results, and then in
// turn, so that a slow spell of the machine falls on all alike. sgrep comes first.
func measure(r row, store *corpusStore, tools []tool, runs int) ([]timing, error) {
	input, err := store.pathFor(r, r.corpus)
	pattern := r.pattern
	if err == nil && strings.Contains(r.flags, "f") {
		pattern, err = store.pathFor(r, corpus(r.pattern))
	}
	if err != nil {
		return nil, err
	}

	tools = slices.DeleteFunc(slices.Clone(tools), func(t tool) bool { return !t.canDo(r) })
	if r.table == twoThreads {
		tools = []tool{tools[0], tools[0]}
		tools[0].options = []string{"-j2"}
		tools[1].options = []string{"-j1"}
	}
	timings, err := compare(r, tools, pattern, input)
	if err != nil {
		return nil, err
	}
	switch {
	case r.once:
		runs = 1
	case r.corpus == tinyFile:
		runs *= 20
	case r.real() && r.size <= 32<<20 && r.corpus != linuxPrefix:
		runs *= 2
	}
	for run := range runs {
		if run == trialRuns {
			keepFastest(timings[1:])
		}
		for i := range timings {
			if t := &timings[i]; t.verdict == agrees {
				s, err := runOnce(&t.tool, r, pattern, input, timeout, discard)
				if err != nil {
					return nil, err
				}
				t.runs = append(t.runs, s)
			}
		}
	}
	for i := range timings {
		timings[i].summarise()
	}
	return timings, nil
}

// keepFastest stops the timing of all but the peers that have had the best runs.
func keepFastest(peers []timing) {
	best := func(t timing) time.Duration {
		if len(t.runs) == 0 {
			return timeout
		}
		return slices.MinFunc(t.runs, func(a, b sample) int { return cmp.Compare(a.wall, b.wall) }).wall
	}
	slices.SortStableFunc(peers, func(a, b timing) int { return cmp.Compare(best(a), best(b)) })
	for i := keptPeers; i < len(peers); i++ {
		if peers[i].verdict == agrees {
			peers[i] = timing{tool: peers[i].tool, verdict: tooSlow}
		}
	}
}

// compare runs each tool once. It does not wait for a peer that cannot be the fastest.
func compare(r row, tools []tool, pattern, input string) ([]timing, error) {
	var want digest
	timings, limit := make([]timing, len(tools)), timeout
	for i, t := range tools {
		var got digest
		first, err := runOnce(&t, r, pattern, input, limit, got.read)
		timings[i].tool = t
		switch {
		case i == 0 && err != nil:
			return nil, err
		case i == 0:
			want = got
			if !r.onlyRipgrep {
				limit = min(limit, maxFirstSlowdown*first.wall+time.Second)
			}
		case errors.Is(err, context.DeadlineExceeded):
			timings[i].verdict = tooSlow
		case err != nil:
			timings[i].verdict = fails
		case got != want && !r.fuzzy() && !r.unequal:
			timings[i].verdict = differs
		default:
			limit = min(limit, maxSlowdown*first.wall+jitter)
		}
	}
	return timings, nil
}

func (t *timing) summarise() {
	if len(t.runs) == 0 {
		return
	}
	t.peak = slices.MaxFunc(t.runs, func(a, b sample) int { return cmp.Compare(a.peak, b.peak) }).peak
	slices.SortFunc(t.runs, func(a, b sample) int { return cmp.Compare(a.cpu, b.cpu) })
	t.cpu = t.runs[len(t.runs)/2].cpu
	slices.SortFunc(t.runs, func(a, b sample) int { return cmp.Compare(a.wall, b.wall) })
	t.wall = t.runs[len(t.runs)/2].wall
}

// runOnce sends the output to a pipe: on /dev/null, a grep stops at the first match.
func runOnce(t *tool, r row, pattern, input string, limit time.Duration, consume func(io.Reader) error) (sample, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, t.path, t.arguments(r, pattern)...)
	cmd.Env = slices.Concat(os.Environ(), t.env, []string{"LC_ALL=" + t.locale})
	if t.prepare != nil {
		if err := t.prepare(); err != nil {
			return sample{}, err
		}
	}
	disconnect, err := connect(cmd, t, r.plumbing, input)
	if err != nil {
		return sample{}, err
	}
	defer disconnect()
	output, sink, err := blockingPipe()
	if err != nil {
		return sample{}, err
	}
	defer output.Close()
	cmd.Stdout = sink
	forgetOwnPeak()

	start := time.Now()
	err = cmd.Start()
	sink.Close()
	if err != nil {
		return sample{}, err
	}
	if r.plumbing == stalled {
		time.Sleep(stall)
	}
	err = errors.Join(consume(output), cmd.Wait(), ctx.Err())
	wall := time.Since(start)
	if status := cmd.ProcessState.ExitCode(); status < 0 || status > 1 {
		return sample{}, fmt.Errorf("%s: %w", t.name, err)
	}
	return sample{wall, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), peakOf(cmd.ProcessState)}, nil
}

// forgetOwnPeak matters because Linux starts a child's peak at its parent's.
func forgetOwnPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // other systems have no need
}

func peakOf(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin":
		return int64(usage.Maxrss) //nolint:unconvert // narrower on 32-bit systems
	}
	return int64(usage.Maxrss) << 10 //nolint:unconvert // likewise
}

func discard(r io.Reader) (err error) {
	for buffer := make([]byte, 128<<10); err == nil; {
		_, err = r.Read(buffer)
	}
	return ignoreEOF(err)
}

func ignoreEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// A digest stands for some lines in any order, as peers do not sort a tree.
type digest struct{ lines, sum uint64 }

func (d *digest) read(r io.Reader) error {
	table, lines := crc32.MakeTable(crc32.Castagnoli), bufio.NewReaderSize(r, 128<<10)
	for hash := uint32(0); ; {
		part, err := lines.ReadSlice('\n')
		hash = crc32.Update(hash, table, part)
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		d.lines++
		d.sum += uint64(hash)
		hash = 0
		if err != nil {
			return ignoreEOF(err)
		}
	}
}
