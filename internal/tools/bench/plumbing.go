//go:build unix

package main

import (
	"io"
	"net"
	"os"
	"os/exec"
	"syscall"
)

// connect gives cmd its input in the way that a row asks for. Call disconnect when
// cmd has ended.
func connect(cmd *exec.Cmd, t *tool, how plumbing, input string) (disconnect func(), err error) {
	if t.family == shell { // it names its input itself
		how = direct
	}
	switch how {
	case piped:
		return pipeFrom(cmd, "cat", input)
	case socket, socketTenfold:
		times := 1
		if how == socketTenfold {
			times = 10
		}
		address, err := serveOnce(input, times)
		if err != nil || t.family == sgrep {
			cmd.Args = append(cmd.Args, "tcp://"+address)
			return func() {}, err
		}
		return pipeFrom(cmd, "socat", "-u", "-b131072", "TCP:"+address, "-")
	default:
		cmd.Args = append(cmd.Args, input)
		return func() {}, nil
	}
}

// pipeFrom starts a program whose output is cmd's input.
func pipeFrom(cmd *exec.Cmd, program string, args ...string) (disconnect func(), err error) {
	r, w, err := blockingPipe()
	if err != nil {
		return nil, err
	}
	defer w.Close()
	feeder := exec.Command(program, args...)
	feeder.Stdout = w
	cmd.Stdin = r
	if err := feeder.Start(); err != nil {
		r.Close()
		return nil, err
	}
	return func() {
		r.Close()
		_ = feeder.Wait() // if it failed, the results differ
	}, nil
}

// serveOnce sends a file some times over to the first who connects.
func serveOnce(path string, times int) (address string, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	go func() {
		conn, err := listener.Accept()
		listener.Close()
		if err != nil {
			return
		}
		defer conn.Close()
		for range times {
			if file, err := os.Open(path); err == nil {
				_, _ = io.Copy(conn, file) // if that fails, the results differ
				file.Close()
			}
		}
	}()
	return listener.Addr().String(), nil
}

// blockingPipe is a pipe that is read as cat would, not through the runtime's poller.
func blockingPipe() (r, w *os.File, err error) {
	var fds [2]int
	if err := syscall.Pipe(fds[:]); err != nil {
		return nil, nil, err
	}
	syscall.CloseOnExec(fds[0])
	syscall.CloseOnExec(fds[1])
	return os.NewFile(uintptr(fds[0]), "pipe"), os.NewFile(uintptr(fds[1]), "pipe"), nil
}
