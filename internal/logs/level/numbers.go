package level

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A scale is a way to number the levels.
type scale uint8

const (
	noScale   scale = iota
	anyScale        // syslog's, pino's or Monolog's, whose numbers do not overlap
	syslog          // 0 to 7, the worst first
	python          // 10 for debug to 50 for critical
	telemetry       // OpenTelemetry's 1 to 24, four for each level
)

// scaleOf returns that of a field. For a path, the last name counts.
func scaleOf(path []byte) scale {
	if bytes.HasSuffix(path, []byte("level.no")) { // Loguru
		return python
	}
	var buffer [32]byte
	switch string(ascii.Lower(path[bytes.LastIndexByte(path, '.')+1:], &buffer)) {
	case "level", "lvl", "loglevel", "log_level", "@level", "@l", "l", "s", "severity":
		return anyScale
	case "priority", "syslog_severity":
		return syslog
	case "levelno":
		return python
	case "severitynumber", "severity_number":
		return telemetry
	}
	return noScale
}

func (s scale) level(n int) Level {
	switch {
	case n <= 7 && (s == syslog || s == anyScale):
		return OfSeverity(n)
	case s == python && n > 0:
		return [...]Level{Trace, Debug, Info, Warn, Error, Fatal}[min(n/10, 5)]
	case s == telemetry && n >= 1 && n <= 24:
		return [...]Level{Trace, Debug, Info, Warn, Error, Fatal}[(n-1)/4]
	case s == anyScale && n >= 10 && n < 70: // pino and bunyan
		return [...]Level{Trace, Debug, Info, Warn, Error, Fatal}[n/10-1]
	case s == anyScale:
		return ofMonolog(n)
	}
	return None
}

func ofMonolog(n int) Level {
	switch n {
	case 100:
		return Debug
	case 200:
		return Info
	case 250:
		return Notice
	case 300:
		return Warn
	case 400:
		return Error
	case 500:
		return Fatal
	case 550:
		return Alert
	case 600:
		return Emergency
	}
	return None
}
