//go:build unix

package store

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// A modelFile is what a test has put into an index.
type modelFile struct {
	path          string
	filter, state []byte
}

type model map[Key]modelFile

// update adds some files to an index, and forgets the others whose paths have a prefix.
func (m model) update(t *testing.T, dir string, added model, prefix string, erase bool) Totals {
	t.Helper()
	lock, err := TakeLock(t.Context(), dir, nil)
	inputtest.Must(t, err)
	defer lock.Release()
	u, err := lock.Begin()
	inputtest.Must(t, err)
	defer u.Close()
	for key, file := range m {
		if strings.HasPrefix(file.path, prefix) {
			delete(m, key)
		}
	}
	for key, file := range added {
		m[key] = file
		r := Record{Key: key, Size: 9, Blocks: []Block{{Size: 9}}}
		r.Blocks[0].Filter, err = u.AddFilter(file.filter)
		inputtest.Must(t, err)
		if file.state != nil {
			state, err := u.AddState(file.state)
			inputtest.Must(t, err)
			r.Points = []Point{{Text: 1, State: state}}
		}
		inputtest.Must(t, u.Add(file.path, &r))
	}
	totals, err := u.Commit(Scope{Covers: func(path []byte) bool { return bytes.HasPrefix(path, []byte(prefix)) }, Erase: erase})
	inputtest.Must(t, err)
	return totals
}

// stored returns the filter or the state that a reference leads to. It keeps the groups that it has unpacked.
func stored(t *testing.T, s *Store, ref Ref, unpacked map[*Item][]byte) []byte {
	t.Helper()
	it, err := s.Item(ref)
	inputtest.Must(t, err)
	if unpacked[it] == nil {
		data, err := it.Read(new([]byte), 0, it.bytes())
		inputtest.Must(t, err)
		if it.Width > 0 {
			data = it.Unpack(nil, data)
		}
		unpacked[it] = data
	}
	return unpacked[it][int(ref.Column)*it.Size:][:it.Size]
}

// check looks up all keys of some devices and inodes, in order and at random.
func (m model) check(t *testing.T, s *Store, rng *rand.Rand, inodes uint64) {
	t.Helper()
	var r Record
	cursor, unpacked := s.NewCursor(), make(map[*Item][]byte)
	for i := range 3 * inodes {
		key := Key{Device: i / inodes, Inode: i % inodes}
		if key.Device == 2 {
			key = Key{Device: rng.Uint64N(3), Inode: rng.Uint64N(inodes)}
		}
		found, err := cursor.Find(key, &r)
		file, want := m[key]
		switch {
		case err != nil || found != want:
			t.Fatalf("%v is found: %t, %v", key, found, err)
		case !found:
		case !bytes.Equal(stored(t, s, r.Blocks[0].Filter, unpacked), file.filter):
			t.Fatalf("%v has another filter", key)
		case file.state != nil && !bytes.Equal(stored(t, s, r.Points[0].State, unpacked), file.state):
			t.Fatalf("%v has another state", key)
		}
	}
}

func randomFiles(rng *rand.Rand, dir string, n int, inodes uint64) model {
	files := make(model)
	for range n {
		key := Key{Device: rng.Uint64N(2), Inode: rng.Uint64N(inodes)}
		file := modelFile{path: fmt.Sprint(dir, key.Inode)}
		for range 1 + rng.IntN(3) {
			file.filter = appendWords(file.filter, rng.Uint64())
		}
		if rng.IntN(20) == 0 {
			file.state = fmt.Append(nil, "state ", key)
		}
		files[key] = file
	}
	return files
}

func TestUpdatesKeepEachRecordInFewSegments(t *testing.T) {
	const inodes = 400
	dir, m, rng := t.TempDir(), make(model), rand.New(rand.NewPCG(1, 1))
	for range 25 {
		prefix := fmt.Sprintf("/dir%d/", rng.IntN(30))
		totals := m.update(t, dir, randomFiles(rng, prefix, 1+rng.IntN(1<<rng.IntN(8)), inodes), prefix, false)
		s, err := Open(dir)
		inputtest.Must(t, err)
		m.check(t, s, rng, inodes)
		files, _ := os.ReadDir(dir)
		if totals.Files != int64(len(m)) || len(s.segments) > maxSegments || len(files) != len(s.segments)+2 {
			t.Fatalf("%d files give %+v and %d segments, in %v", len(m), totals, len(s.segments), files)
		}
		s.Close()
	}
}

func TestManyRecordsAreFound(t *testing.T) {
	const inodes = 20_000
	dir, m, rng := t.TempDir(), make(model), rand.New(rand.NewPCG(2, 2))
	m.update(t, dir, randomFiles(rng, "/", 12_000, inodes), "/", false)
	s, err := Open(dir)
	inputtest.Must(t, err)
	defer s.Close()
	if len(s.leaves.parts) < 2 {
		t.Fatal("the table of leaves has one part")
	}
	m.check(t, s, rng, inodes)
}

func TestErasingLeavesNothingOnTheDisk(t *testing.T) {
	dir, m, rng := t.TempDir(), make(model), rand.New(rand.NewPCG(3, 3))
	files := randomFiles(rng, "/kept/", 100, 1000)
	files[Key{Device: 5}] = modelFile{path: "/secret/name", filter: make([]byte, 8), state: []byte("secret text")}
	m.update(t, dir, files, "/", false)
	if totals := m.update(t, dir, nil, "/secret/", true); totals.Forgotten != 1 {
		t.Errorf("the totals are %+v", totals)
	}
	names, _ := filepath.Glob(filepath.Join(dir, "*"))
	for _, name := range names {
		if content, err := os.ReadFile(name); err != nil || bytes.Contains(content, []byte("secret")) {
			t.Errorf("%s still tells of the file: %v", name, err)
		}
	}
}

func TestASegmentThatAnUpdateHasRemovedIsNoDamage(t *testing.T) {
	dir, m, rng := t.TempDir(), make(model), rand.New(rand.NewPCG(4, 4))
	m.update(t, dir, randomFiles(rng, "/", 1, 1), "/", false)
	s, err := Open(dir)
	inputtest.Must(t, err)
	defer s.Close()
	m.update(t, dir, randomFiles(rng, "/", 1, 1), "/", false)
	if _, err := s.Item(Ref{Segment: 1}); !errors.Is(err, ErrReplaced) {
		t.Errorf("the error is %v", err)
	}
}
