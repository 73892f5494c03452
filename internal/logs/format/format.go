// Package format has the formats in which programs write the fields of their lines.
package format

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
		&selfDescribing{"access log", parseAccessLog},
		&selfDescribing{"nginx's error log", parseNginxError},
		&selfDescribing{"HAProxy's log", parseHAProxy},
		&selfDescribing{"Envoy's access log", parseEnvoy},
		&selfDescribing{"AWS's Application Load Balancer log", parseApplicationBalancer},
		&selfDescribing{"AWS's Classic Load Balancer log", parseClassicBalancer},
		&selfDescribing{"AWS's Network Load Balancer log", parseNetworkBalancer},
		&selfDescribing{"S3's access log", parseS3},
		&selfDescribing{"Envoy's or nginx's log after a container's time", parseStampedLine},
		&selfDescribing{"JSON", parseJSON},
		&selfDescribing{"text or logfmt", parseText},
	}
}

func parseLeadingJSON(p *Parser, line []byte) bool {
	return len(line) > 0 && line[0] == '{' && parseJSON(p, line)
}

// IsDerived reports whether the value at a path may be no part of its line, so that a search for
// that value cannot rule the line out.
func IsDerived(path string) bool { return path == "severity" || path == "facility" }
