package fields

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// IsLogEntry tells a logger's line of JSON from the body of a request or an answer, by its keys.
// The JSON may be escaped, as it is in Docker's json-file.
func IsLogEntry(json []byte) bool {
	var key []byte
	for part := range bytes.SplitSeq(json, []byte{'"'}) {
		if ascii.At(ascii.TrimBlanks(part), 0) == ':' && isLoggerKey(key) {
			return true
		}
		key = bytes.TrimSuffix(part, []byte{'\\'})
	}
	return false
}

func isLoggerKey(key []byte) bool {
	var buffer [32]byte
	switch string(ascii.Lower(key, &buffer)) {
	case "level", "lvl", "loglevel", "log.level", "log_level", "levelname", "level_name", "severity", "severitytext", "@l", "@level",
		"msg", "@m", "@mt", "log", "logger", "logger_name", "caller", "remote_addr", "remote_ip", "user_agent", "http_user_agent",
		"ts", "@timestamp", "@t", "$date", "asctime", "time_local", "time_iso8601", "timemillis", "__realtime_timestamp":
		return true
	}
	return false
}
