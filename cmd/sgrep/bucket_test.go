//go:build unix

package main

import (
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

// bucketFiles has all kinds of content, and names whose order as keys is not that of a walk.
func bucketFiles(t *testing.T) map[string]string {
	files := releaseInputs(t)
	maps.Copy(files, map[string]string{
		"big.log":             serviceLog(40_000, time.DateTime),
		"big.log.gz":          gzipped(t, serviceLog(10_000, time.RFC3339)),
		"hosts/a/b":           "ERROR in a/b\n",
		"hosts/a-b":           "ERROR in a-b\n",
		"hosts/a.txt":         "ERROR in a.txt\n",
		"hosts/a b+c%20d?e#é": "ERROR in an odd name\n",
		"hosts/bundle":        pack(t, "zip", "inner.log", "ERROR in an archive that is not named like one\n"),
		"times/syslog":        serviceLog(60, time.Stamp),
		"times/api.jsonl":     entriesLog(200),
		"times/later.jsonl":   entriesLog(90),
	})
	return files
}

// changedAt gives each file a time of its own, some years back, so that a wrong year would show.
func changedAt(name string) time.Time {
	return time.Date(2023, 3, 3, 0, 0, int(crc32.ChecksumIEEE([]byte(name))%10_000), 0, time.UTC)
}

// bucketSearches are command lines, in which @ is the bucket. Any store can answer these.
var bucketSearches = []string{
	"-rn ERROR @", "-rc ERROR @tree @hosts/", "-rl id=77 @", "-rL timeout @tree/", "-rm2 -C1 WARN @", "-rq ERROR @", "-r absent @",
	"--files @", "-n ERROR @big.log", "-j1 -bT id=77 @big.log.gz", "-j4 -B2 id=77 @long.log", "-c ERROR @tree @app.log", "-d skip ERROR @tree @app.log",
	"-rc -g *.log -g !build/ ERROR @", "-rc -g src/deep/** ERROR @tree", "-rc --include=*.gz --exclude-dir=logs ERROR @ @app.log", "-rc -t go ERROR @",
	"--files --no-hidden @tree", "--files --max-depth=2 @tree", "--files --max-depth=0 @tree", "--files --max-filesize=3K @", "--files --ignore-file=local @",
	"-rn --archives ERROR @", "-rc --archives --include=*.log ERROR @", "--files --archives -g *.log @", "-r --json -m1 café @tree",
	"-n --last=3 ERROR @big.log @app.log.gz", "--last=2 WARN @big.log @unended.log @empty.log", "-r --record --level=error id=7 @tree/logs",
	"-n --sorted --since=2026-03-01T20:00Z --until=2026-03-01T20:05Z INFO @big.log", "-rn --shard=2/5 id=77 @", "-r --shard=1/2 id=77 @big.log local",
	"-r --merge user.:.ann @times/api.jsonl @times/later.jsonl", "-r --related=user --where=http.status=503 why @times", "-r --top -E user=\\w+ @",
	"-c ERROR local @hosts/a-b local @hosts/a/b -", "-rc -g !*.txt --files-from=list ERROR",
}

// timedBucketSearches depend on when the objects were written.
var timedBucketSearches = []string{
	"--files --order=newest @ local", "-rc --order=oldest ERROR @tree @app.log", "-c --order=oldest ERROR @tree @app.log",
	"-r --since=2023-03-01T14:00:30Z --until=2024-01-01 INFO @times", "-r --merge ERROR @times @tree/logs",
}

// compareWithDisk has the same files at the path s3:/logs, as a path comes before a URL that is spelled the same.
func compareWithDisk(t *testing.T, files map[string]string, env, searches []string) {
	local := map[string]string{"local": "*.gz\nERROR on the disk\n", "list": "s3://logs/app.log\nlocal\ns3://logs/hosts/a.txt\ns3://logs/tree/src\n"}
	withBucket, withFiles := writeTree(t, local), writeTree(t, local)
	for name, content := range files {
		path := filepath.Join(withFiles, "s3:/logs", name)
		writeFile(t, path, content)
		if err := os.Chtimes(path, changedAt(name), changedAt(name)); err != nil {
			t.Fatal(err)
		}
	}
	unused := s3test.NewServer(t)
	inParallel(searches, func(search string) {
		run := func(dir string, env []string) outcome {
			cmd := withStore(t, env, strings.Fields(strings.ReplaceAll(search, "@", "s3://logs/"))...)
			cmd.Dir = dir
			cmd.Env = append(cmd.Env, "TZ=UTC")
			return outcomeOf(cmd)
		}
		want, got := run(withFiles, unused.Env()), run(withBucket, env)
		if got != want {
			t.Errorf("%s:\n%s", search, firstDifference(want, got))
		}
		if want.stdout == "" && !strings.Contains(search, "-rq") && !strings.Contains(search, "absent") && !strings.Contains(search, "depth=0") {
			t.Errorf("%s prints nothing, so it shows little: %v", search, want)
		}
	})
	if len(unused.Requests()) > 0 {
		t.Error("a search of the disk has asked a store")
	}
}

func TestABucketIsSearchedLikeItsFilesOnDisk(t *testing.T) {
	t.Parallel()
	files := bucketFiles(t)
	t.Run("mock", func(t *testing.T) {
		server := s3test.NewServer(t)
		server.SetPageSize(4)
		for name, content := range files {
			server.PutObject("logs", name, s3test.Object{Data: []byte(content), Modified: changedAt(name)})
		}
		server.Put("logs", "tree/", nil)
		compareWithDisk(t, files, server.Env(), append(oneIn(4, slices.Clone(bucketSearches)), timedBucketSearches...))
	})
	t.Run("minio", func(t *testing.T) {
		compareWithDisk(t, files, realStore(t, files).Env(), append(oneIn(8, slices.Clone(bucketSearches)), bucketSearches[0]))
	})
}
