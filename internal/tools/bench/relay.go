//go:build unix

package main

import (
	"io"
	"net"
	"time"
)

// A relay passes the connections to a port on loopback on to a server, and holds up whatever a client sends. A request
// without a body is sent at once, so it is held up once.
type relay struct {
	net.Listener
	server string
	delay  time.Duration
}

func startRelay(server string, delay time.Duration) (*relay, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	r := &relay{Listener: listener, server: server, delay: delay}
	go func() {
		for {
			client, err := r.Accept()
			if err != nil {
				return
			}
			go r.pass(client)
		}
	}()
	return r, nil
}

// pass ends both connections when either ends. The client then tells of any failure.
func (r *relay) pass(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", r.server)
	if err != nil {
		return
	}
	defer server.Close()
	go func() {
		_, _ = io.Copy(client, server)
		client.Close()
	}()
	for request := make([]byte, 16<<10); err == nil; {
		var n int
		n, err = client.Read(request)
		if err == nil {
			time.Sleep(r.delay)
			_, err = server.Write(request[:n])
		}
	}
}
