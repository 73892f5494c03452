package sgrep_test

import (
	"strings"
	"testing"

	"github.com/sgrep/sgrep"
	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

func TestABucketIsAnInput(t *testing.T) {
	server := s3test.NewServer(t)
	server.Setenv(t)
	t.Setenv("AWS_ACCESS_KEY_ID", "unknown")
	for _, key := range []string{"app/a.log", "app/a/b.log", "app/c.txt", "other.log"} {
		server.Put("logs", key, []byte("fine\nfailed\n"))
	}
	server.Configure("logs", s3test.Settings{Public: true})
	searcher, err := sgrep.New([]string{"fail"}, sgrep.Options{NoSignRequest: true, Files: sgrep.Files{Globs: []string{"*.log"}}})
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	_, err = searcher.Print(t.Context(), &got, sgrep.Format{Names: true}, sgrep.URL("s3://logs/app"))
	if want := "s3://logs/app/a/b.log:failed\ns3://logs/app/a.log:failed\n"; got.String() != want || err != nil {
		t.Errorf("got %q, %v; want %q", &got, err, want)
	}
}
