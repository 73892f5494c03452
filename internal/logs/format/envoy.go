package format

import "bytes"

// parseEnvoy reads the default formats of Envoy and of Istio, which has more fields:
//
//	[2026-03-01T14:00:05.102Z] "GET /a HTTP/1.1" 503 UF 0 91 3 - "-" "curl" "c0ffee" "shop" "10.0.0.2:80"
func parseEnvoy(p *Parser, line []byte) bool {
	if !hasShape(line, `[0000-00-00T00:00:00.000Z] "`) {
		return false
	}
	return istio.parse(p, line) || envoy.parse(p, line) || bytes.Contains(line, []byte(" HTTP/")) && changedEnvoy.parse(p, line)
}

// The names are those of the operators in Envoy's format strings, and of the headers that they name, in lower case.
// Istio has had the two details since version 1.9, and had Mixer's status until 1.7.
var (
	envoy = layout{required: 13, columns: []column{
		{"start_time", bracketed, asTime},
		{"request", quoted, asRequest},
		{"response_code", number, asStatus},
		{name: "response_flags"},
		{name: "bytes_received", shape: number},
		{"bytes_sent", number, asBytes},
		{name: "duration", shape: number},
		{name: "upstream_service_time", shape: number},
		{"x_forwarded_for", quoted, asForwardedFor},
		{"user_agent", quoted, asAgent},
		{name: "request_id", shape: quoted},
		{name: "authority", shape: quoted},
		{name: "upstream_host", shape: quoted},
	}}

	// Those who change the format nearly always keep its start.
	changedEnvoy = layout{required: 3, columns: []column{
		{"start_time", bracketed, asTime},
		{"request", quoted, asRequest},
		{"response_code", number, asStatus},
	}}

	istio = layout{required: 17, columns: []column{
		{"start_time", bracketed, asTime},
		{"request", quoted, asRequest},
		{"response_code", number, asStatus},
		{name: "response_flags"},
		{name: "response_code_details", shape: wordIfAny},
		{name: "connection_termination_details", shape: wordIfAny},
		{name: "mixer_status", shape: quotedBeforeQuoted},
		{name: "upstream_transport_failure_reason", shape: quoted},
		{name: "bytes_received", shape: number},
		{"bytes_sent", number, asBytes},
		{name: "duration", shape: number},
		{name: "upstream_service_time", shape: number},
		{"x_forwarded_for", quoted, asForwardedFor},
		{"user_agent", quoted, asAgent},
		{name: "request_id", shape: quoted},
		{name: "authority", shape: quoted},
		{name: "upstream_host", shape: quoted},
		{name: "upstream_cluster"},
		{name: "upstream_local_address"},
		{name: "downstream_local_address"},
		{"downstream_remote_address", anyWord, asHost},
		{name: "requested_server_name"},
		{name: "route_name"},
	}}
)
