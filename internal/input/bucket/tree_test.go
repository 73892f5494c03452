package bucket

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/s3/s3test"
	"github.com/sgrep/sgrep/internal/input/source"
)

// newStore returns a store whose requests go to a mock.
func newStore(t *testing.T) (*Store, *s3test.Server) {
	server := s3test.NewServer(t)
	server.Setenv(t)
	store := NewStore(Options{}, network.Dialer{}, 2)
	t.Cleanup(store.Close)
	return store, server
}

func putAll(server *s3test.Server, bucket string, keys ...string) {
	for _, key := range keys {
		server.Put(bucket, key, []byte("text"))
	}
}

// numbered returns so many keys, each of which has its number in place of a verb.
func numbered(format string, count int) (keys []string) {
	for i := range count {
		keys = append(keys, fmt.Sprintf(format, i))
	}
	return keys
}

// listed returns the keys that a URL stands for, and the errors.
func listed(t *testing.T, store *Store, what source.Lookup) (keys []string, err error) {
	for files := range store.List(t.Context(), what) {
		for _, file := range files {
			err = errors.Join(err, file.Err)
			if file.Err == nil {
				keys = append(keys, strings.SplitN(file.Name, "/", 4)[3])
			}
		}
	}
	return keys, err
}

func below(url string, rules filefilter.Rules) source.Lookup {
	return source.Lookup{Name: url, Filter: &filefilter.Filter{Rules: &rules}, Recursive: true}
}

func withGlob(t *testing.T, glob string) (rules filefilter.Rules) {
	if err := rules.Globs.Add(glob); err != nil {
		t.Fatal(err)
	}
	return rules
}

var seeds = flag.Int("seeds", 40, "the number of random buckets to list")

func randomKeys(rng *rand.Rand) []string {
	parts := []string{"a", "a", "a", "b", "/", "/", "/", "-", ".", " ", "0", "é"}
	keys := make([]string, 1+rng.IntN(60))
	for i := range keys {
		for range 1 + rng.IntN(6) {
			keys[i] += parts[rng.IntN(len(parts))]
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(keys)))
}

// refuseWhatMinIOGetsWrong refuses to start a listing within a directory such as a/, if there is a key such as a-b.
func refuseWhatMinIOGetsWrong(keys []string) s3test.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		query := r.URL.Query()
		after := query.Get("start-after")
		for i := len(query.Get("prefix")); i < len(after); i++ {
			if after[i] == '/' && slices.ContainsFunc(keys, func(key string) bool { return key > after[:i] && key < after[:i+1] }) {
				s3test.Refuse(w, r, http.StatusBadRequest, "InvalidArgument")
				return
			}
		}
		next.ServeHTTP(w, r)
	}
}

func asAmazon(w http.ResponseWriter, r *http.Request, next http.Handler) {
	w.Header().Set("Server", "AmazonS3")
	next.ServeHTTP(w, r)
}

func TestKeysComeInTheOrderOfAWalk(t *testing.T) {
	store, server := newStore(t)
	var withoutA filefilter.Rules
	withoutA.Dirs.Exclude("a")
	filters := []struct {
		rules filefilter.Rules
		keeps func(dirs []string, name string) bool
	}{
		{filefilter.Rules{}, func([]string, string) bool { return true }},
		{filefilter.Rules{MaxDepth: new(1)}, func(dirs []string, _ string) bool { return len(dirs) == 0 }},
		{filefilter.Rules{MaxDepth: new(2)}, func(dirs []string, _ string) bool { return len(dirs) <= 1 }},
		{withoutA, func(dirs []string, _ string) bool { return !slices.Contains(dirs, "a") }},
		{withGlob(t, "a*/*"), func(dirs []string, name string) bool {
			return len(dirs) == 1 && strings.HasPrefix(dirs[0], "a") && name != ""
		}},
	}
	for seed := range *seeds {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		bucket, keys, filter := fmt.Sprint("case", seed), randomKeys(rng), filters[seed%len(filters)]
		putAll(server, bucket, keys...)
		server.SetPageSize(1 + rng.IntN(8))
		want := slices.DeleteFunc(slices.Clone(keys), func(key string) bool {
			names := strings.Split(key, "/")
			return !filter.keeps(names[:len(names)-1], names[len(names)-1])
		})
		slices.SortFunc(want, func(a, b string) int { return slices.Compare(strings.Split(a, "/"), strings.Split(b, "/")) })
		for name, intercept := range map[string]s3test.Interceptor{"MinIO": refuseWhatMinIOGetsWrong(keys), "Amazon": asAmazon} {
			server.Intercept(intercept)
			if got, err := listed(t, store, below("s3://"+bucket, filter.rules)); err != nil || !slices.Equal(got, want) {
				t.Errorf("seed %d, as %s: %v\n got %q\nwant %q", seed, name, err, got, want)
			}
		}
	}
}

func TestRequestsForAListing(t *testing.T) {
	const pageSize = 20
	var large []string // ten directories of five pages each
	for day := range 10 {
		large = append(large, numbered(fmt.Sprint("day", day, "/part%03d"), 5*pageSize)...)
	}
	large = slices.Clip(large)
	for _, c := range []struct {
		name         string
		keys         []string
		rules        filefilter.Rules
		files, pages int
	}{
		{"small directories share pages", numbered("host%03d/log", 100), filefilter.Rules{}, 100, 5},
		{"one question settles a long run of names", numbered("log-%03d", 100), filefilter.Rules{}, 100, 5 + 1},
		{"a depth passes over all directories", append(large, "index"), filefilter.Rules{MaxDepth: new(1)}, 1, 2},
		{"a glob passes over the other directories", large, withGlob(t, "day7/*"), 100, 2 + 5 + 2},
		{"keys beside a directory do not keep it from being passed over", append(numbered("app/%03d", 200), "app-old/x", "app.log", "z"), withGlob(t, "!app"), 3, 2},
		{"small directories after one that is left out", append(large, numbered("host%03d/log", 100)...), withGlob(t, "!day*"), 100, 2 + 5},
	} {
		t.Run(c.name, func(t *testing.T) {
			store, server := newStore(t)
			server.SetPageSize(pageSize)
			server.Intercept(asAmazon)
			putAll(server, "logs", c.keys...)
			keys, err := listed(t, store, below("s3://logs/", c.rules))
			if requests := len(server.Requests()); err != nil || len(keys) != c.files || requests != c.pages {
				t.Errorf("%d files by %d requests, %v; want %d by %d", len(keys), requests, err, c.files, c.pages)
			}
		})
	}
}

func TestFilesComeBeforeTheListingEnds(t *testing.T) {
	store, server := newStore(t)
	server.SetPageSize(20)
	putAll(server, "logs", append(numbered("log-%03d", 200), "log/last")...)
	for files := range store.List(t.Context(), below("s3://logs", filefilter.Rules{})) {
		if requests := len(server.Requests()); files[0].Name != "s3://logs/log/last" || requests > 3 {
			t.Errorf("%s came first, after %d requests", files[0].Name, requests)
		}
		break
	}
}

func TestWhatAURLStandsFor(t *testing.T) {
	store, server := newStore(t)
	putAll(server, "logs", "both", "both/inner", "dir/a", "dir/full/", "dirt")
	server.Put("logs", "dir/", nil)
	server.Put("logs", "marked/", nil)
	server.MakeBucket("empty", s3test.Region)
	for _, c := range []struct {
		url       string
		recursive bool
		keys      string
		err       error
	}{
		{"s3://logs/dirt", false, "dirt", nil},
		{"s3://logs/dirt", true, "dirt", nil},
		{"s3://logs/dir", true, "dir/a dir/full/", nil},
		{"S3://logs/dir/", true, "dir/a dir/full/", nil},
		{"s3://logs/both", false, "both", nil},
		{"s3://logs/both", true, "both both/inner", nil},
		{"s3://logs/both/", true, "both/inner", nil},
		{"s3://logs/marked", true, "", nil},
		{"s3://empty", true, "", nil},
		{"s3://empty", false, "", syscall.EISDIR},
		{"s3://logs/dir", false, "", syscall.EISDIR},
		{"s3://logs/dir/", false, "", syscall.EISDIR},
		{"s3://logs/di", true, "", fs.ErrNotExist},
		{"s3://logs/di", false, "", fs.ErrNotExist},
		{"s3://logs/dirt/", true, "", fs.ErrNotExist},
	} {
		what := below(c.url, filefilter.Rules{})
		what.Recursive = c.recursive
		if keys, err := listed(t, store, what); strings.Join(keys, " ") != c.keys || !errors.Is(err, c.err) {
			t.Errorf("%s, recursive %v: got %q, %v; want %q, %v", c.url, c.recursive, keys, err, c.keys, c.err)
		}
	}
}

func TestAPolicyMayAllowOnlyWhatExists(t *testing.T) {
	store, server := newStore(t)
	putAll(server, "logs", "dir/a", "object", "secret")
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if asked := s3test.Parse(r); asked.Key != "object" && asked.Query.Get("prefix") != "dir/" {
			s3test.Refuse(w, r, http.StatusForbidden, "AccessDenied")
			return
		}
		next.ServeHTTP(w, r)
	})
	for key, want := range map[string]string{"dir": "dir/a", "object": "object", "secret": "", "": ""} {
		keys, err := listed(t, store, below("s3://logs/"+key, filefilter.Rules{}))
		if strings.Join(keys, " ") != want || errors.Is(err, fs.ErrPermission) != (want == "") {
			t.Errorf("%q: got %q, %v", key, keys, err)
		}
	}
}

func TestAStoreThatStartsAgainIsAnError(t *testing.T) {
	store, server := newStore(t)
	server.SetPageSize(2)
	putAll(server, "logs", "a", "dir/1", "dir/2", "z")
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if s3test.Parse(r).Query.Has("start-after") {
			fmt.Fprint(w, "<ListBucketResult><IsTruncated>false</IsTruncated><Contents><Key>a</Key><Size>4</Size></Contents></ListBucketResult>")
			return
		}
		next.ServeHTTP(w, r)
	})
	keys, err := listed(t, store, below("s3://logs", filefilter.Rules{MaxDepth: new(1)}))
	if !slices.Equal(keys, []string{"a"}) || !errors.Is(err, errUnordered) {
		t.Errorf("got %q, %v", keys, err)
	}
}
