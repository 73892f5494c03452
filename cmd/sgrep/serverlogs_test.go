//go:build linux

package main

import (
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

const ownNginxFormat = `log_format own '$remote_addr $time_local $request_method $uri$is_args$args $status ' # a comment
	'via $upstream_status "$http_user_agent"';`

const loggingNginx = `daemon off;
master_process off;
pid pid;
error_log error.log;
events {}
http {
	client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
	log_format main '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent '
		'"$http_referer" "$http_user_agent" "$http_x_forwarded_for"';
	%[2]s
	access_log main.log main;
	access_log own.log own;
	upstream gone { server unix:%[1]s/gone1; server unix:%[1]s/gone2; }
	server {
		listen unix:%[1]s/socket;
		server_name shop;
		location / { return 200; }
		location /gone { proxy_pass http://gone; }
	}
}`

const loggingHAProxy = `global
	log stdout format raw local0
	log stderr format rfc5424 local1
defaults
	mode http
	log global
	option httplog
	timeout client 1m
	timeout connect 1m
	timeout server 1m
frontend web
	bind %s/socket
	capture request header User-Agent len 64
	http-request return status 200 if { path /ok }
	default_backend empty
backend empty
`

// ask sends a request to the server at a Unix socket, once that listens, and reads the answer.
func ask(t *testing.T, socket, request string) {
	t.Helper()
	var server net.Conn
	inputtest.Eventually(t, "the server listens", func() bool {
		var err error
		server, err = net.Dial("unix", socket)
		return err == nil
	})
	defer server.Close()
	_, err := io.WriteString(server, request+"\r\nHost: shop.test\r\nConnection: close\r\n\r\n")
	inputtest.Must(t, err)
	_, _ = io.Copy(io.Discard, server) // only the log matters
}

func awaitLines(t *testing.T, path string, count int) {
	t.Helper()
	inputtest.Eventually(t, "the server has logged", func() bool {
		text, _ := os.ReadFile(path)
		return strings.Count(string(text), "\n") >= count
	})
}

func TestLogsOfNginx(t *testing.T) {
	t.Parallel()
	needs(t, "nginx")
	dir := t.TempDir()
	writeFile(t, dir+"/config", fmt.Sprintf(loggingNginx, dir, ownNginxFormat))
	server := command(t, "nginx", "-p", dir, "-c", "config", "-e", "error.log")
	inputtest.Must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // it is killed when the test ends

	// The name is `Ann de "Lée"`.
	ask(t, dir+"/socket", "GET /café HTTP/1.1\r\nAuthorization: Basic QW5uIGRlICJMw6llIjp4\r\nUser-Agent: a \"b\"\r\nX-Forwarded-For: ::1, ::2")
	ask(t, dir+"/socket", `GET /gone?q="a" HTTP/1.1`)
	awaitLines(t, dir+"/own.log", 2)

	expect(t, outcome{stdout: "Ann de \"Lée\"\ta \"b\"\t::1, ::2\n"}, "--where=uri=/café", "--fields=user,agent,http_x_forwarded_for", "", dir+"/main.log")
	expect(t, outcome{stdout: "unix:\tshop\tshop.test\tq=\"a\"\n"}, "--where=level=crit", "--fields=client,server,host,query", "gone1", dir+"/error.log")
	expect(t, outcome{stdout: "/café\t200\t-\n/gone?q=\"a\"\t502\t502, 502\n"}, "--log-format", ownNginxFormat, "--fields=path,status,upstream_status", "", dir+"/own.log")
}

func TestLogsOfHAProxy(t *testing.T) {
	t.Parallel()
	needs(t, "haproxy")
	dir := t.TempDir()
	writeFile(t, dir+"/config", fmt.Sprintf(loggingHAProxy, dir))
	server := command(t, "haproxy", "-db", "-f", dir+"/config")
	for name, stream := range map[string]*io.Writer{"raw": &server.Stdout, "syslog": &server.Stderr} {
		file, err := os.Create(filepath.Join(dir, name))
		inputtest.Must(t, err)
		defer file.Close()
		*stream = file
	}
	inputtest.Must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // it is killed when the test ends

	for i, request := range []string{"GET /ok HTTP/1.1", "PUT /a?b HTTP/1.1\r\nUser-Agent: c d"} {
		ask(t, dir+"/socket", request)
		awaitLines(t, dir+"/raw", i+1)
		awaitLines(t, dir+"/syslog", i+1)
	}
	const fields = "--fields=method,uri,frontend_name,backend_name,captured_request_headers"
	expect(t, outcome{stdout: "PUT\t/a\tweb\tempty\tc d\n"}, "--where=status=503", fields, "", dir+"/raw")
	expect(t, outcome{stdout: "PUT\t/a\tweb\tempty\tc d\thaproxy\tlocal1\n"}, "--where=status=503", fields+",program,facility", "", dir+"/syslog")
}

func TestFieldsOfLogger(t *testing.T) {
	const logger = "logger --no-act --stderr --socket-errors=off -u none --id=7 -t app -p mail.err "
	producerCase{
		programs: "logger",
		make:     logger + "--rfc3164 k=1 2>x; " + logger + `--rfc5424 --msgid M --sd-id a@1 --sd-param 'b="c\]d \"e\""' k=2 2>>x`,
		search:   `sgrep --where severity=err --fields facility,program,pid,k,msgid,b '' x; sgrep -c --where 'a@1.b=c]d "e"' '' x`,
		want:     outcome{stdout: "mail\tapp\t7\t1\t\t\nmail\tapp\t7\t2\tM\tc]d \"e\"\n1\n"},
	}.run(t)
}
