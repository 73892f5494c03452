package stamp

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestLogInUTCThatIsReadInTheWestStaysOnItsDay(t *testing.T) {
	west := time.FixedZone("", -5*3600)
	setLocalZone(t, west)
	written := time.Date(2026, 3, 1, 14, 0, 5, 0, time.UTC) // 09:00 in the west

	for _, c := range []struct {
		log     string
		zone    *time.Location
		isFile  bool
		want    []string
		doubted bool
	}{
		{"Mar  1 08:00:00 a|Mar  1 14:00:00 b", west, true, []string{"2026-03-01 13:00:00", "2026-03-01 19:00:00"}, true},
		{"Mar  1 08:00:00 a|Mar  1 14:00:00 b", west, false, []string{"2026-03-01 13:00:00", "2026-03-01 19:00:00"}, true},
		{"03-01 14:00:00.000 a", west, true, []string{"2026-03-01 19:00:00"}, true},
		{"08:00:00 a|14:00:00 b", west, true, []string{"2026-03-01 13:00:00", "2026-03-01 19:00:00"}, true},
		{"13:00:00 a|14:00:00 b", west, true, []string{"2026-03-01 18:00:00", "2026-03-01 19:00:00"}, true},
		{"13:00:00 a|14:00:00 b", west, false, []string{"2026-03-01 18:00:00", "2026-03-01 19:00:00"}, true},
		{"Mar  1 14:00:00 b", time.UTC, true, []string{"2026-03-01 14:00:00"}, false},
		{"14:00:00 b", time.UTC, true, []string{"2026-03-01 14:00:00"}, false},

		// These are in the local zone, and start on the day or in the year before.
		{"13:00:00 a|08:59:00 b", west, true, []string{"2026-02-28 18:00:00", "2026-03-01 13:59:00"}, false},
		{"Mar  4 14:00:00 a|Mar  1 08:59:00 b", west, true, []string{"2025-03-04 19:00:00", "2026-03-01 13:59:00"}, false},
	} {
		got, err := readLog(Options{Zone: c.zone}, Source{Changed: written, File: c.isFile}, strings.Split(c.log, "|"))
		if err != nil || !slices.Equal(got.times, c.want) || c.doubted && got.doubt != aheadOfChange || !c.doubted && got.doubt != nil {
			t.Errorf("%q, file %t: %q, %v, and doubt %v", c.log, c.isFile, got.times, err, got.doubt)
		}
	}
}
