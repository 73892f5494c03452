package format

import "github.com/sgrep/sgrep/internal/logs/ascii"

// parseApplicationBalancer reads the access log of AWS's Application Load Balancer.
func parseApplicationBalancer(p *Parser, line []byte) bool {
	kind := ascii.Count(line[:min(len(line), len("grpcs"))], ascii.IsAlnum)
	if ascii.At(line, kind) != ' ' || !hasShape(line[kind:], " 0000-00-00T00:00:00.000000Z ") {
		return false
	}
	return applicationBalancer.parse(p, line)
}

// parseClassicBalancer reads the access log of AWS's Classic Load Balancer.
func parseClassicBalancer(p *Parser, line []byte) bool {
	return hasShape(line, "0000-00-00T00:00:00.000000Z ") && classicBalancer.parse(p, line)
}

// parseNetworkBalancer reads the access log of the TLS listeners of AWS's Network Load Balancer.
func parseNetworkBalancer(p *Parser, line []byte) bool {
	return hasShape(line, "tls 0.0 0000-00-00T") && networkBalancer.parse(p, line)
}

// s3OwnerSize is that of the id of a bucket's owner, with which a line starts.
const s3OwnerSize = 64

// parseS3 reads the server access log of an S3 bucket.
func parseS3(p *Parser, line []byte) bool {
	return ascii.Count(line, ascii.IsAlnum) == s3OwnerSize && s3.parse(p, line)
}

// The names are those of the tables in AWS's user guides.
var (
	applicationBalancer = layout{required: 14, columns: []column{
		{name: "type"},
		{"time", anyWord, asTime},
		{name: "elb"},
		{"client", endpoint, asHost},
		{name: "target", shape: endpoint},
		{name: "request_processing_time", shape: number},
		{name: "target_processing_time", shape: number},
		{name: "response_processing_time", shape: number},
		{"elb_status_code", number, asStatus},
		{name: "target_status_code", shape: number},
		{name: "received_bytes", shape: number},
		{"sent_bytes", number, asBytes},
		{"request", escaped, asRequest},
		{"user_agent", escaped, asAgent},
		{name: "ssl_cipher"},
		{name: "ssl_protocol"},
		{name: "target_group_arn"},
		{name: "trace_id", shape: escaped},
		{name: "domain_name", shape: escaped},
		{name: "chosen_cert_arn", shape: escaped},
		{name: "matched_rule_priority"},
		{name: "request_creation_time"},
		{name: "actions_executed", shape: escaped},
		{name: "redirect_url", shape: escaped},
		{name: "error_reason", shape: escaped},
		{name: "target_port_list", shape: escaped},
		{name: "target_status_code_list", shape: escaped},
		{name: "classification", shape: escaped},
		{name: "classification_reason", shape: escaped},
		{name: "conn_trace_id"},
		{name: "transformed_host", shape: escaped},
		{name: "transformed_uri", shape: escaped},
		{name: "request_transform_status", shape: escaped},
	}}

	classicBalancer = layout{required: 12, columns: []column{
		{"time", anyWord, asTime},
		{name: "elb"},
		{"client", endpoint, asHost},
		{name: "backend", shape: endpoint},
		{name: "request_processing_time", shape: number},
		{name: "backend_processing_time", shape: number},
		{name: "response_processing_time", shape: number},
		{"elb_status_code", number, asStatus},
		{name: "backend_status_code", shape: number},
		{name: "received_bytes", shape: number},
		{"sent_bytes", number, asBytes},
		{"request", escaped, asRequest},
		{"user_agent", escaped, asAgent},
		{name: "ssl_cipher"},
		{name: "ssl_protocol"},
	}}

	networkBalancer = layout{required: 11, columns: []column{
		{name: "type"},
		{name: "version"},
		{"time", anyWord, asTime},
		{name: "elb"},
		{name: "listener"},
		{"client", endpoint, asHost},
		{name: "destination", shape: endpoint},
		{name: "connection_time", shape: number},
		{name: "tls_handshake_time", shape: number},
		{name: "received_bytes", shape: number},
		{"sent_bytes", number, asBytes},
		{name: "incoming_tls_alert"},
		{name: "chosen_cert_arn"},
		{name: "chosen_cert_serial"},
		{name: "tls_cipher"},
		{name: "tls_protocol_version"},
		{name: "tls_named_group"},
		{name: "domain_name"},
		{name: "alpn_fe_protocol"},
		{name: "alpn_be_protocol"},
		{name: "alpn_client_preference_list"},
		{name: "tls_connection_creation_time"},
	}}

	s3 = layout{required: 15, columns: []column{
		{name: "bucket_owner"},
		{name: "bucket"},
		{"time", bracketed, asTime},
		{"remote_ip", address, asHost},
		{"requester", anyWord, asUser},
		{name: "request_id"},
		{name: "operation"},
		{name: "key"},
		{"request_uri", quotedOrDash, asRequest},
		{"http_status", number, asStatus},
		{name: "error_code"},
		{"bytes_sent", number, asBytes},
		{name: "object_size", shape: number},
		{name: "total_time", shape: number},
		{name: "turn_around_time", shape: number},
		{"referer", quotedOrDash, asReferer},
		{"user_agent", quotedOrDash, asAgent},
		{name: "version_id"},
		{name: "host_id"},
		{name: "signature_version"},
		{name: "cipher_suite"},
		{name: "authentication_type"},
		{name: "host_header"},
		{name: "tls_version"},
		{name: "access_point_arn"},
		{name: "acl_required"},
		{name: "source_region"},
	}}
)
