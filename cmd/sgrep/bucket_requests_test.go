//go:build unix

package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

// manyObjects returns a store with so many, each of which has one line.
func manyObjects(t *testing.T, count int) *s3test.Server {
	server := s3test.NewServer(t)
	for i := range count {
		server.Put("logs", fmt.Sprintf("part%04d", i), fmt.Appendf(nil, "line %d\n", i))
	}
	return server
}

// requested returns the number of requests for a range of an object, and the bytes that they ask for.
func requested(server *s3test.Server) (ranges, bytes int) {
	for _, r := range server.Requests() {
		var first, last int
		if _, err := fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-%d", &first, &last); err == nil {
			ranges++
			bytes += last + 1 - first
		}
	}
	return ranges, bytes
}

func TestOnlyWhatIsNeededOfAnObjectIsFetched(t *testing.T) {
	t.Parallel()
	var log []byte
	for i := range 60_000 {
		log = fmt.Appendf(log, "%s request %d %0250d\n", time.Date(2026, 3, 1, 0, 0, i, 0, time.UTC).Format(time.RFC3339), i, 0)
	}
	server := s3test.NewServer(t)
	server.Put("logs", "large", log)
	for search, percent := range map[string]int{
		"-c request": 100, "-l request": 2, "-m5 request": 2, "--last=5 request": 5, "--shard=5/8 77": 16, "--files": 0,
		"--sorted --since=2026-03-01T09:00Z --until=2026-03-01T09:05Z request": 16,
	} {
		_, before := requested(server)
		got := outcomeOf(withStore(t, server.Env(), append(strings.Fields(search), "s3://logs/large")...))
		if _, bytes := requested(server); got.status != 0 || (bytes-before)*100 > percent*len(log) {
			t.Errorf("%s: %d of %d bytes were requested; status %d, %s", search, bytes-before, len(log), got.status, got.stderr)
		}
	}
}

func TestAShardFetchesOnlyItsObjects(t *testing.T) {
	t.Parallel()
	server := manyObjects(t, 10)
	got := outcomeOf(withStore(t, server.Env(), "-rh", "--shard=2/5", "line", "s3://logs"))
	if ranges, _ := requested(server); got != (outcome{stdout: "line 2\nline 3\n"}) || ranges != 2 {
		t.Errorf("got %v, by %d requests", got, ranges)
	}
}

func TestStatsTellWhatAStoreChargesFor(t *testing.T) {
	t.Parallel()
	server := manyObjects(t, 10)
	server.SetPageSize(4)
	got := outcomeOf(withStore(t, server.Env(), "-rc", "--stats", "line", "s3://logs"))
	if want := "10 objects opened, 70 bytes fetched\n13 requests, 3 for listings, 0 repeated\n"; !strings.Contains(got.stderr, want) || len(server.Requests()) != 13 {
		t.Errorf("got %v, by %d requests", got, len(server.Requests()))
	}
}

func TestASearchThatEndsEarlyEndsItsRequests(t *testing.T) {
	t.Parallel()
	// Only the first object ever comes, so a search that waits for any request hangs.
	start := func(t *testing.T, args ...string) (*s3test.Server, *exec.Cmd) {
		server := manyObjects(t, 500)
		server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			if key := s3test.Parse(r).Key; key != "" && key != "part0000" {
				<-r.Context().Done()
				return
			}
			next.ServeHTTP(w, r)
		})
		return server, withStore(t, server.Env(), append(args, "line", "s3://logs")...)
	}
	t.Run("an answer", func(t *testing.T) {
		server, cmd := start(t, "-rq")
		if got := outcomeOf(cmd); got != (outcome{}) || len(server.Requests()) > 100 {
			t.Errorf("got %v, after %d requests", got, len(server.Requests()))
		}
	})
	t.Run("a closed pipe", func(t *testing.T) {
		_, cmd := start(t, "-r")
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		defer writer.Close()
		reader.Close()
		cmd.Stdout = writer
		if err := cmd.Run(); err == nil || !strings.Contains(err.Error(), "broken pipe") {
			t.Errorf("it has ended with %v", err)
		}
	})
	t.Run("a signal", func(t *testing.T) {
		_, cmd := start(t, "-rh")
		stdout, err := cmd.StdoutPipe()
		if err := cmp.Or(err, cmd.Start()); err != nil {
			t.Fatal(err)
		}
		line, _ := bufio.NewReader(stdout).ReadString('\n')
		if err := errors.Join(cmd.Process.Signal(syscall.SIGTERM), cmd.Wait()); line != "line 0\n" || err == nil || err.Error() != "signal: terminated" {
			t.Errorf("it has printed %q, and ended with %v", line, err)
		}
	})
}

func TestManyOperandsAreLookedUpAtOnce(t *testing.T) {
	t.Parallel()
	const operands = 20
	server := manyObjects(t, operands)
	var asked sync.WaitGroup
	asked.Add(operands)
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if r.Method == http.MethodHead {
			asked.Done()
			asked.Wait()
		}
		next.ServeHTTP(w, r)
	})
	args, want := []string{"-h", "line"}, ""
	for i := operands - 1; i >= 0; i-- {
		args = append(args, fmt.Sprintf("s3://logs/part%04d", i))
		want += fmt.Sprintf("line %d\n", i)
	}
	if got := outcomeOf(withStore(t, server.Env(), args...)); got != (outcome{stdout: want}) {
		t.Errorf("got %v", got)
	}
}

func TestWhatCannotBeReadOfABucketIsNamed(t *testing.T) {
	t.Parallel()
	server := manyObjects(t, 6)
	server.SetPageSize(4)
	server.PutObject("logs", "part0001", s3test.Object{Data: []byte("line 1\n"), StorageClass: "GLACIER"})
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if asked := s3test.Parse(r); asked.Key == "part0002" || asked.Query.Has("continuation-token") || asked.Query.Has("start-after") {
			s3test.Refuse(w, r, http.StatusForbidden, "AccessDenied")
			return
		}
		next.ServeHTTP(w, r)
	})
	for _, c := range []struct {
		search, stdout string
		messages       []string
	}{
		{"-rhc line s3://logs s3://logs/part0005", "1\n1\n1\n", []string{"s3://logs/part0001: ", "s3://logs/part0002: ", "s3://logs: not listed beyond part0003: "}},
		{"-r --shard=1/2 line s3://logs", "", []string{"--shard: s3://logs: not listed beyond part0003: "}},
		{"-r line s3://logs/part s3://none", "", []string{"s3://logs/part: No such file or directory", "s3://none: "}},
		{"line s3://name:secret@logs/a", "", []string{"s3://logs/a: the form is"}},
		{"--follow line s3://logs/part0000", "", []string{"--follow cannot go with a bucket"}},
		{"-r --gitignore line s3://logs", "", []string{"--gitignore cannot go with a bucket"}},
		{"-r --pre=cat line s3://logs", "", []string{"--pre cannot go with a bucket"}},
		{"--update-index s3://logs", "", []string{"--update-index and --drop-index cannot go with a bucket"}},
	} {
		got := outcomeOf(withStore(t, server.Env(), strings.Fields(c.search)...))
		startsSo := func(line, message string) bool { return strings.HasPrefix(line, "sgrep: "+message) }
		if got.status != 2 || got.stdout != c.stdout || !slices.EqualFunc(slices.Collect(strings.Lines(got.stderr)), c.messages, startsSo) {
			t.Errorf("%s: got %v", c.search, got)
		}
	}
}

func TestADefaultGivesWayToABucket(t *testing.T) {
	t.Parallel()
	defaults := filepath.Join(writeTree(t, map[string]string{"defaults": "--gitignore\n"}), "defaults")
	env := append(manyObjects(t, 1).Env(), "SGREP_CONFIG="+defaults)
	if got := outcomeOf(withStore(t, env, "-r", "line", "s3://logs")); got != (outcome{stdout: "s3://logs/part0000:line 0\n"}) {
		t.Errorf("got %v", got)
	}
}

func TestTheFlagsForPublicBucketsAndForPaying(t *testing.T) {
	t.Parallel()
	server := manyObjects(t, 1)
	server.Configure("logs", s3test.Settings{Public: true})
	got := outcomeOf(withStore(t, append(server.Env(), "AWS_ACCESS_KEY_ID=unknown"), "-rh", "--no-sign-request", "line", "s3://logs"))
	if got != (outcome{stdout: "line 0\n"}) {
		t.Errorf("without a signature: %v", got)
	}
	server.Configure("logs", s3test.Settings{RequesterPays: true})
	got = outcomeOf(withStore(t, server.Env(), "-rh", "--request-payer", "requester", "line", "s3://logs"))
	if got != (outcome{stdout: "line 0\n"}) {
		t.Errorf("as the payer: %v", got)
	}
}
