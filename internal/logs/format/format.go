// Package format has the formats in which programs write the fields of their lines.
package format

import "slices"

// A Format is a way to write a line.
type Format interface {
	Name() string

	// Parse gives the parser the fields of a line. For a line of another format, it gives none
	// and returns false.
	Parse(p *Parser, line []byte) bool
}

// A selfDescribing is a format that can be told from a line alone, so one log may mix several.
type selfDescribing struct {
	name  string
	parse func(p *Parser, line []byte) bool
}

func (f *selfDescribing) Name() string { return f.name }

func (f *selfDescribing) Parse(p *Parser, line []byte) bool { return f.parse(p, line) }

// formats are tried in order, and the last takes any line. A line that starts with an object meets
// no other format first. JSON after a prefix comes late, as a request or a syslog message may hold some.
func formats() []Format {
	return []Format{
		&selfDescribing{"Docker's json-file", parseDocker},
		&selfDescribing{"JSON", parseLeadingJSON},
		&syslog{},
		&selfDescribing{"a container's name", parseNamedLine},
		&accessLog{},
		&selfDescribing{"HAProxy's log", parseHAProxy},
		&selfDescribing{parse: parseMarked},
		&selfDescribing{"JSON", parseJSON},
		&selfDescribing{"text or logfmt", parseText},
	}
}

// markedFormats are those in which every line has a known byte at a known index. Other lines cost them one comparison each.
var markedFormats = [...]struct {
	index int
	mark  byte
	name  Format
	parse func(p *Parser, line []byte) bool
}{
	{len("2026/03/01 14:00:05 "), '[', variant("nginx's error log"), parseNginxError},
	{0, '[', variant("Envoy's access log"), parseEnvoy},
	{0, 'h', applicationBalancerName, parseApplicationBalancer}, // http, https and h2
	{0, 'w', applicationBalancerName, parseApplicationBalancer}, // ws and wss
	{0, 'g', applicationBalancerName, parseApplicationBalancer}, // grpcs
	{len("2026-03-01T14:00:05.000000"), 'Z', variant("AWS's Classic Load Balancer log"), parseClassicBalancer},
	{0, 't', variant("AWS's Network Load Balancer log"), parseNetworkBalancer},
	{s3OwnerSize, ' ', variant("S3's access log"), parseS3},
	{len("2026-03-01T14:00:05.000000000"), 'Z', variant("Envoy's or nginx's log after a container's time"), parseStampedLine},
}

const applicationBalancerName = variant("AWS's Application Load Balancer log")

func parseMarked(p *Parser, line []byte) bool {
	for i := range markedFormats {
		if f := &markedFormats[i]; f.index < len(line) && line[f.index] == f.mark && f.parse(p, line) {
			p.variant = f.name
			return true
		}
	}
	return false
}

func parseLeadingJSON(p *Parser, line []byte) bool {
	return len(line) > 0 && line[0] == '{' && parseJSON(p, line)
}

// IsDerived reports whether a line may have a value at a path without holding it, so that a search for
// that value cannot rule the line out.
func IsDerived(path, value string) bool {
	return path == "severity" && slices.Contains(severityNames[:], value) || path == "facility" && slices.Contains(facilityNames[:], value)
}
