package level

import "testing"

// The numbers are those of each logger's documentation.
func TestOfField(t *testing.T) {
	for _, c := range []struct {
		name, value string
		want        Level
	}{
		{"any", "Warning", Warn}, {"level", "INFO+2", Info}, {"level", "DEBUG5", Debug}, {"level", "errors", None}, {"level", "", None},
		{"level", "10", Trace}, {"level", "40", Warn}, {"log.level", "60", Fatal},
		{"level", "250", Notice}, {"level", "400", Error}, {"level", "404", None},
		{"level", "3", Error}, {"PRIORITY", "4", Warn}, {"PRIORITY", "40", None},
		{"levelno", "30", Warn}, {"levelno", "50", Fatal},
		{"severityNumber", "12", Info}, {"severity_number", "17", Error}, {"severityNumber", "0", None},
		{"s", "W", Warn}, {"s", "D2", Debug}, {"grade", "E", None}, {"status", "400", None},
	} {
		if got := OfField([]byte(c.name), []byte(c.value)); got != c.want {
			t.Errorf("%s=%s is %q, want %q", c.name, c.value, got, c.want)
		}
	}
}
