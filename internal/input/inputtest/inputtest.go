// Package inputtest has what the tests of several kinds of input share.
package inputtest

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// Must ends the test if err is not nil.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually waits for a condition. The limit only keeps a failure from hanging.
func Eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(time.Minute)
	for !holds() {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
		time.Sleep(2 * time.Millisecond)
	}
}

// LeaveNothing fails a test that leaves a goroutine or, on Linux, a descriptor.
func LeaveNothing(t *testing.T) {
	t.Helper()
	if r, w, err := os.Pipe(); err == nil { // the runtime's poller opens descriptors for good
		r.Close()
		w.Close()
	}
	count := func() (goroutines, descriptors int) {
		fds, _ := os.ReadDir("/proc/self/fd")
		return runtime.NumGoroutine(), len(fds)
	}
	goroutines, descriptors := count()
	t.Cleanup(func() {
		Eventually(t, "no goroutine or descriptor is left", func() bool {
			g, d := count()
			return g <= goroutines && d <= descriptors
		})
	})
}

// A Journal is a Reporter, and keeps the text of inputs by name.
type Journal struct {
	mu      sync.Mutex
	reports strings.Builder
	texts   map[string][]byte
}

// Notice implements [input.Reporter].
func (j *Journal) Notice(name, event string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	fmt.Fprintf(&j.reports, "%s: %s\n", name, event)
}

// Trouble implements [input.Reporter].
func (j *Journal) Trouble(name string, err error) { j.Notice(name, "trouble: "+err.Error()) }

// Reported returns all reports so far, one on each line.
func (j *Journal) Reported() string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.reports.String()
}

// Copy reads an input to its end, and closes it.
func (j *Journal) Copy(in input.Input) {
	defer in.Close()
	buffer := make([]byte, 1000)
	for err := error(nil); err == nil; {
		var n int
		n, err = in.Read(buffer)
		j.mu.Lock()
		if j.texts == nil {
			j.texts = make(map[string][]byte)
		}
		j.texts[in.Name] = append(j.texts[in.Name], buffer[:n]...)
		j.mu.Unlock()
	}
}

// Text returns what has come under a name so far.
func (j *Journal) Text(name string) string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return string(j.texts[name])
}

// Await waits until as much has come under a name as is wanted, and compares it.
func (j *Journal) Await(t *testing.T, name, want string) {
	t.Helper()
	var got string
	Eventually(t, fmt.Sprintf("%s has %.40q", name, want), func() bool {
		got = j.Text(name)
		return len(got) >= len(want) || !strings.HasPrefix(want, got)
	})
	if got != want {
		same := 0
		for same < min(len(got), len(want)) && got[same] == want[same] {
			same++
		}
		t.Fatalf("%s, from byte %d: got %.60q, want %.60q", name, same, got[same:], want[same:])
	}
}
