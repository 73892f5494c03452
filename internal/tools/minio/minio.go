// Package minio runs a real store on loopback, for the tests and the benchmark.
package minio

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	signer "github.com/aws/aws-sdk-go-v2/aws/signer/v4"
	"github.com/aws/smithy-go/encoding/httpbinding"
)

const (
	region       = "us-east-1"
	startTimeout = time.Minute
)

// A Server is a process of MinIO with keys that were made for it.
type Server struct {
	URL string

	dir     string
	keys    aws.Credentials
	process *exec.Cmd
	client  http.Client
}

// Start runs the program with all its files in a directory, and returns once it listens. It asks for no update,
// and has neither its console nor its reports to the maker.
func Start(program, dir string) (*Server, error) {
	s := &Server{dir: dir, keys: aws.Credentials{AccessKeyID: rand.Text(), SecretAccessKey: rand.Text()}}
	s.client.Transport = &http.Transport{MaxIdleConnsPerHost: 16} // which has no proxy
	s.process = exec.Command(program, "server", "--address", "127.0.0.1:0", "--certs-dir", filepath.Join(dir, "certs"), filepath.Join(dir, "data"))
	s.process.Env = []string{
		"HOME=" + dir, "MINIO_ROOT_USER=" + s.keys.AccessKeyID, "MINIO_ROOT_PASSWORD=" + s.keys.SecretAccessKey,
		"MINIO_UPDATE=off", "MINIO_BROWSER=off", "MINIO_CALLHOME_ENABLE=off", "MINIO_SCANNER_SPEED=slowest",
		"MINIO_CI_CD=1", // so that it takes a directory on the system's own disk
	}
	log, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	s.process.Stdout = writer
	s.process.Stderr = writer
	err = s.process.Start()
	writer.Close()
	if err != nil {
		return nil, errors.Join(err, log.Close())
	}
	defer time.AfterFunc(startTimeout, func() { _ = s.process.Process.Kill() }).Stop()
	s.URL, err = addressIn(log)
	if err != nil {
		s.Stop()
		return nil, errors.Join(err, log.Close())
	}
	go func() {
		defer log.Close()
		_, _ = io.Copy(io.Discard, log) // which ends with the process
	}()
	return s, nil
}

// addressIn reads the log up to the line that tells the port.
func addressIn(log io.Reader) (string, error) {
	var said strings.Builder
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if words := strings.Fields(lines.Text()); len(words) > 1 && words[0] == "API:" && strings.HasPrefix(words[1], "http://127.0.0.1:") {
			return words[1], nil
		}
		fmt.Fprintln(&said, lines.Text())
	}
	return "", fmt.Errorf("minio has not started:\n%s", &said)
}

// Stop ends the process.
func (s *Server) Stop() {
	s.client.CloseIdleConnections()
	_ = s.process.Process.Kill() // it may have ended by itself
	_ = s.process.Wait()
}

// Env returns the variables that point a client at the server, and keep it from any other address and from the user's files.
func (s *Server) Env() []string {
	return []string{
		"AWS_ENDPOINT_URL=" + s.URL, "AWS_EC2_METADATA_DISABLED=true", "AWS_REGION=" + region,
		"AWS_ACCESS_KEY_ID=" + s.keys.AccessKeyID, "AWS_SECRET_ACCESS_KEY=" + s.keys.SecretAccessKey,
		"HOME=" + s.dir, "AWS_CONFIG_FILE=" + filepath.Join(s.dir, "config"), "AWS_SHARED_CREDENTIALS_FILE=" + filepath.Join(s.dir, "credentials"),
	}
}

// MakeBucket makes one that is empty.
func (s *Server) MakeBucket(name string) error { return s.put("/"+name, nil) }

// Put stores an object in a bucket that exists. Several goroutines may call it at once.
func (s *Server) Put(bucket, key string, data []byte) error { return s.put("/"+bucket+"/"+key, data) }

func (s *Server) put(path string, data []byte) error {
	const unsigned = "UNSIGNED-PAYLOAD"
	request, err := http.NewRequestWithContext(context.Background(), http.MethodPut, s.URL+httpbinding.EscapePath(path, false), bytes.NewReader(data))
	if err != nil {
		return err
	}
	request.Header.Set("X-Amz-Content-Sha256", unsigned)
	asWritten := func(o *signer.SignerOptions) { o.DisableURIPathEscaping = true }
	if err := signer.NewSigner(asWritten).SignHTTP(request.Context(), s.keys, request, unsigned, "s3", region, time.Now()); err != nil {
		return err
	}
	response, err := s.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("minio: PUT %s: %s: %s", path, response.Status, answer)
	}
	return err
}
