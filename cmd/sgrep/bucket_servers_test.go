package main

import (
	"maps"
	"os/exec"
	"slices"
	"testing"

	"github.com/sgrep/sgrep/internal/tools/minio"
)

// realStore starts MinIO, with some objects in the bucket "logs". A command that is to reach it needs its Env.
func realStore(t *testing.T, objects map[string]string) *minio.Server {
	t.Helper()
	program, err := exec.LookPath("minio")
	if err != nil {
		skipOutsideCI(t, "minio is not installed; conda-forge has it as minio-server")
	}
	server, err := minio.Start(program, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Stop)
	if err := server.MakeBucket("logs"); err != nil {
		t.Fatal(err)
	}
	inParallel(slices.Collect(maps.Keys(objects)), func(key string) {
		if err := server.Put("logs", key, []byte(objects[key])); err != nil {
			t.Error(err)
		}
	})
	return server
}

// withStore returns sgrep with the variables that point it at a store.
func withStore(t *testing.T, env []string, args ...string) *exec.Cmd {
	cmd := command(t, "sgrep", args...)
	cmd.Env = append(cmd.Env, env...)
	return cmd
}
