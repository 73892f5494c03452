//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

const sshdConfig = `ListenAddress %[2]s
HostKey %[1]s/host
AuthorizedKeysFile %[1]s/user.pub
PidFile none
StrictModes no
UsePAM no
PasswordAuthentication no
PermitRootLogin prohibit-password
DisableForwarding yes
`

const sshConfig = `Host *
HostName 127.0.0.1
Port %[2]s
IdentityFile %[1]s/user
IdentitiesOnly yes
IdentityAgent none
HostKeyAlias test
UserKnownHostsFile %[1]s/known
BatchMode yes
`

// startSSHD starts a server on loopback with new keys, and returns the ssh command that reaches it.
func startSSHD(t *testing.T) (ssh string) {
	sshd, err := exec.LookPath("sshd")
	if err != nil {
		skipOutsideCI(t, "needs sshd, from Debian's package openssh-server")
	}
	if os.Geteuid() == 0 {
		_ = os.MkdirAll("/run/sshd", 0o755) // its service makes this directory, and root's sshd says if it is missing
	}
	dir := t.TempDir()
	for _, key := range []string{"host", "user"} {
		inputtest.Must(t, command(t, "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", dir+"/"+key).Run())
	}
	hostKey, err := os.ReadFile(dir + "/host.pub")
	inputtest.Must(t, err)
	writeFile(t, dir+"/known", "test "+string(hostKey))

	// sshd cannot pick a port. Nothing dials this one until sshd says that it has got it.
	free, err := net.Listen("tcp", "127.0.0.1:0")
	inputtest.Must(t, err)
	address := free.Addr().String()
	free.Close()
	writeFile(t, dir+"/sshd_config", fmt.Sprintf(sshdConfig, dir, address))
	writeFile(t, dir+"/ssh_config", fmt.Sprintf(sshConfig, dir, strings.TrimPrefix(address, "127.0.0.1:")))
	server := command(t, sshd, "-D", "-e", "-f", dir+"/sshd_config")
	messages, _ := server.StderrPipe()
	inputtest.Must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // it is killed when the test ends
	if first, _ := bufio.NewReader(messages).ReadString('\n'); !strings.HasPrefix(first, "Server listening") {
		t.Fatalf("sshd says: %s", first)
	}
	go func() { _, _ = io.Copy(io.Discard, messages) }()
	return "ssh -F " + dir + "/ssh_config"
}

func TestShardsOverSSH(t *testing.T) {
	t.Parallel()
	needsGNUParallel(t)
	needs(t, "jq")
	ssh := startSSHD(t)
	sgrep, err := exec.LookPath("sgrep")
	inputtest.Must(t, err)
	dir, home := t.TempDir(), t.TempDir()
	writeFile(t, dir+"/a log", jsonLog(5000))
	writeFile(t, dir+"/b.gz", gzipped(t, jsonLog(500)))
	writeFile(t, home+"/hosts", fmt.Sprintf("2/%[1]s node1\n1/%[1]s node2\n", ssh))

	search := []string{sgrep, "-rh", "--where=level=error", "--where=http.status>=500", "--fields=user,msg", "", dir}
	cmd := command(t, "parallel", slices.Concat([]string{"-k", "-q", "--sshloginfile", home + "/hosts"}, search, strings.Fields("--shard {}/4 ::: 1 2 3 4"))...)
	cmd.Env = append(cmd.Env, "HOME="+home, "SHELL=/bin/sh")
	want := exampleDir(dir).run(t, `gzip -cdf * | jq -r 'select(.level == "error" and .http.status >= 500) | [.user, .msg] | @tsv'`)
	if got := outcomeOf(cmd); got.stdout != want.stdout || want.stdout == "" {
		t.Errorf("%d bytes, want %d; %s", len(got.stdout), len(want.stdout), got.stderr)
	}
}

func TestTotalsOfABucketOverSSH(t *testing.T) {
	t.Parallel()
	needsGNUParallel(t)
	needs(t, "jq")
	objects := map[string]string{"a log": jsonLog(5000), "b.gz": gzipped(t, jsonLog(500)), "c": jsonLog(40)}
	store, ssh := realStore(t, objects), startSSHD(t)
	sgrep, err := exec.LookPath("sgrep")
	inputtest.Must(t, err)
	dir, home := t.TempDir(), t.TempDir()
	for name, content := range objects {
		writeFile(t, dir+"/"+name, content)
	}
	writeFile(t, home+"/hosts", fmt.Sprintf("2/%[1]s node1\n1/%[1]s node2\n", ssh))

	// ssh passes on no variables, so each job is given those that point it at the store.
	job := slices.Concat([]string{"env", "SGREP_INDEX=" + home + "/index"}, store.Env(), []string{sgrep})
	job = append(job, "-r", "--where=level=error", "--group-by=http.status", "--calc=sum(http.ms),count,distinct(user)", "", "s3://logs/")
	cmd := command(t, "parallel", slices.Concat([]string{"-q", "--line-buffer", "--tag", "--sshloginfile", home + "/hosts"}, job, strings.Fields("--shard {}/4 ::: 1 2 3 4"))...)
	cmd.Env = append(cmd.Env, "HOME="+home, "SHELL=/bin/sh")
	parts := outcomeOf(cmd)

	const rows = `map(select(.level == "error")) | group_by(.http.status) | map([.[0].http.status, (map(.http.ms) | add), length, (map(.user) | unique | length)])`
	want := exampleDir(dir).run(t, `gzip -cdf * | jq -rs '`+rows+` | sort_by(-.[1]) | .[] | @tsv'`)
	if got := throughPipe(t, parts.stdout)([]string{"--combine"}); got != want || want.stdout == "" || parts.status != 0 {
		t.Errorf("got %v\nwant %v\nthe shards say %s", got, want, parts.stderr)
	}

	inputtest.Must(t, store.Put("logs", "parts/all.gz", []byte(gzipped(t, parts.stdout))))
	if got := outcomeOf(withStore(t, store.Env(), "--combine", "-r", "s3://logs/parts/")); got != want {
		t.Errorf("from the bucket: got %v\nwant %v", got, want)
	}
}
