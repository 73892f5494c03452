package source

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eventually waits for a condition. The limit only keeps a failure from hanging.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// leaveNothing fails a test that leaves a goroutine or, on Linux, a descriptor.
func leaveNothing(t *testing.T) {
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
		eventually(t, "no goroutine or descriptor is left", func() bool {
			g, d := count()
			return g <= goroutines && d <= descriptors
		})
	})
}

// A journal is a Reporter, and keeps the text of inputs by name.
type journal struct {
	mu      sync.Mutex
	reports strings.Builder
	texts   map[string][]byte
}

func (j *journal) Notice(name, event string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	fmt.Fprintf(&j.reports, "%s: %s\n", name, event)
}

func (j *journal) Trouble(name string, err error) { j.Notice(name, "trouble: "+err.Error()) }

func (j *journal) reported() string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.reports.String()
}

// copy reads an input to its end, and closes it.
func (j *journal) copy(input Input) {
	defer input.Close()
	buffer := make([]byte, 1000)
	for err := error(nil); err == nil; {
		var n int
		n, err = input.Read(buffer)
		j.mu.Lock()
		if j.texts == nil {
			j.texts = make(map[string][]byte)
		}
		j.texts[input.Name] = append(j.texts[input.Name], buffer[:n]...)
		j.mu.Unlock()
	}
}

// await waits until as much has come under a name as is wanted, and compares it.
func (j *journal) await(t *testing.T, name, want string) {
	t.Helper()
	var got string
	eventually(t, fmt.Sprintf("%s has %.40q", name, want), func() bool {
		j.mu.Lock()
		defer j.mu.Unlock()
		got = string(j.texts[name])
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

func TestRedact(t *testing.T) {
	for url, want := range map[string]string{
		"tcp://[::1]:23":                    "tcp://[::1]:23",
		"https://me:secret@host/a?key=1#b":  "https://host/a",
		"https://token@host":                "https://host",
		"https://host/@me/log?to=a@b":       "https://host/@me/log",
		"http://me:se/cr?e#t@host/log?k=%z": "http://host/log",
	} {
		if got := Redact(url); got != want {
			t.Errorf("Redact(%q) = %q, want %q", url, got, want)
		}
	}
}
