//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"slices"
	"time"
)

const (
	delaySamples = 2000
	delayPause   = 2 * time.Millisecond // long enough for sgrep to fall asleep
)

// A feed adds an input to cmd. Once cmd has started, open gives its other end.
type feed func(cmd *exec.Cmd) (open func() (io.WriteCloser, error), err error)

// printDelays times lines from their write until they come out of a pipe.
func printDelays(sgrep, dir string) error {
	fmt.Printf("\n| delay from write to printed match, %d lines | median | 99th percentile |\n|---|---|---|\n", delaySamples)
	for _, row := range []struct {
		name string
		feed feed
	}{{"pipe", feedPipe}, {"TCP", feedTCP}, {"followed file", feedFile(dir + "/followed")}} {
		delays, err := measureDelays(exec.Command(sgrep, "-E", "took [0-9]+ms"), row.feed)
		if err != nil {
			return err
		}
		slices.Sort(delays)
		at := func(percent int) float64 { return delays[len(delays)*percent/100].Seconds() * 1000 }
		fmt.Printf("| %s | %.2f ms | %.2f ms |\n", row.name, at(50), at(99))
	}
	return nil
}

func measureDelays(cmd *exec.Cmd, connect feed) (delays []time.Duration, err error) {
	open, err := connect(cmd)
	if err != nil {
		return nil, err
	}
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	defer func() {
		_ = cmd.Process.Kill() // a followed file never ends
		_ = cmd.Wait()
	}()
	input, err := open()
	if err != nil {
		return nil, err
	}
	defer input.Close()

	output := bufio.NewReader(stdout)
	for n := range delaySamples + 1 {
		time.Sleep(delayPause)
		want, start := fmt.Sprintf("request took %dms\n", n), time.Now()
		if _, err := io.WriteString(input, "another line\n"+want); err != nil {
			return nil, err
		}
		if got, _ := output.ReadString('\n'); got != want {
			return nil, fmt.Errorf("got %q, want %q", got, want)
		}
		delays = append(delays, time.Since(start))
	}
	return delays[1:], nil // the first includes the start of the process
}

func feedPipe(cmd *exec.Cmd) (func() (io.WriteCloser, error), error) {
	input, err := cmd.StdinPipe()
	return func() (io.WriteCloser, error) { return input, nil }, err
}

func feedTCP(cmd *exec.Cmd) (func() (io.WriteCloser, error), error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	cmd.Args = append(cmd.Args, "tcp://"+listener.Addr().String())
	return func() (io.WriteCloser, error) {
		defer listener.Close()
		return listener.Accept()
	}, nil
}

func feedFile(path string) feed {
	return func(cmd *exec.Cmd) (func() (io.WriteCloser, error), error) {
		cmd.Args = append(cmd.Args, "--follow", path)
		file, err := os.Create(path)
		return func() (io.WriteCloser, error) { return file, nil }, err
	}
}
