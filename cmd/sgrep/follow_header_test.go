//go:build unix

package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// The last line of each log is half written, so it is the one that is new.
func TestFollowingWhatIsNewKnowsTheHeader(t *testing.T) {
	const w3c = "#Software: IIS\n#Fields: date time sc-status\n2026-03-01 14:00:00 500\n"
	t.Setenv("TZ", "JST-9")
	for _, c := range []struct{ name, text, flag, want string }{
		{"rows.csv", "id,status\n1,500\n2,500", "--where=status=500", "2,500\n"},
		{"title.csv", "Export\r\nid;level\r\n1;error\r\n2;error", "--level=error", "2;error\n"},
		{"utf16.tsv", "\xff\xfea\x00\t\x00b\x00\n\x001\x00\t\x002\x00", "--fields=b", "2\n"},
		{"times.csv", "created_at,time\n2020-01-01T00:00:00Z,2026-03-01T14:00:00Z", "--since=2026-01-01", "2020-01-01T00:00:00Z,2026-03-01T14:00:00Z\n"},
		{"replaced.log", w3c + "#Fields: sc-status c-ip\n200 ::1\n503 ::2", "--fields=host,status", "::2\t503\n"},
		{"utc.log", w3c + "2026-03-01 14:00:01 200", "--since=2026-03-01T14:00:00Z", "2026-03-01 14:00:01 200\n"},
		{"none.log", "a=1\n#Fields: b\na=2", "--fields=a", "2\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), c.name)
			inputtest.Must(t, os.WriteFile(path, []byte(c.text), 0o600))
			expect(t, outcome{stdout: c.want}, "--follow=new", "--idle-timeout=50ms", c.flag, "", path)
		})
	}
}
