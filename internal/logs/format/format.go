// Package format has the formats in which programs write the fields of their lines.
package format

import (
	"math/bits"
	"slices"
)

// A Format is a way to write a line.
type Format interface {
	Name() string

	// Parse gives the parser the fields of a line. For a line of another format, it gives none
	// and returns false.
	Parse(p *Parser, line []byte) bool
}

// A row is a format that can be told from a line alone, so one log may mix several.
type row struct {
	name   Format
	parse  func(p *Parser, line []byte) bool
	firsts string // the bytes that its lines may start with; empty for any
}

// formats are tried in order, and the last takes any line. A line that starts with an object meets
// no other format first. JSON after a prefix comes late, as a request or a syslog message may hold some.
func formats() []row {
	return []row{
		{variant("Docker's json-file"), parseDocker, "{2"},
		{variant("JSON"), parseJSON, "{"},
		rowOf(&syslog{}, "<[0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
		{variant("a container's name"), parseNamedLine, ""},
		rowOf(&accessLog{}, ""),
		{variant("HAProxy's log"), parseHAProxy, ""},
		{nil, parseMarked, ""},
		{variant("JSON"), parseJSON, ""},
		{variant("text or logfmt"), parseText, ""},
	}
}

func rowOf(f Format, firsts string) row { return row{f, f.Parse, firsts} }

// rowsByFirst returns a bit for each of the rows that may take a line, by its first byte.
func rowsByFirst(rows []row) (byFirst [256]uint16) {
	var forAny uint16
	for i, r := range rows {
		for _, c := range []byte(r.firsts) {
			byFirst[c] |= 1 << i
		}
		if r.firsts == "" {
			forAny |= 1 << i
		}
	}
	for c := range byFirst {
		byFirst[c] |= forAny
	}
	return byFirst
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
	for rows := rowsMarkedIn(line); rows != 0; rows &= rows - 1 {
		if f := &markedFormats[bits.TrailingZeros(rows)]; f.parse(p, line) {
			p.variant = f.name
			return true
		}
	}
	return false
}

// rowsMarkedIn returns a bit for each of the markedFormats whose mark a line has.
func rowsMarkedIn(line []byte) (rows uint) {
	for i := range markedFormats {
		if f := &markedFormats[i]; uint(f.index) < uint(len(line)) && line[f.index] == f.mark {
			rows |= 1 << i
		}
	}
	return rows
}

// IsDerived reports whether a line may have a value at a path without holding it, so that a search for
// that value cannot rule the line out.
func IsDerived(path, value string) bool {
	return path == "severity" && slices.Contains(severityNames[:], value) || path == "facility" && slices.Contains(facilityNames[:], value)
}
