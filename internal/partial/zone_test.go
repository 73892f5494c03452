package partial

import (
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/wire"
)

func loadZone(t *testing.T, name string) *time.Location {
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Skip(err)
	}
	return zone
}

func TestAZoneHasItsOffsetsOnAnotherMachine(t *testing.T) {
	for _, name := range []string{"UTC", "Europe/Paris", "Australia/Lord_Howe", "Africa/Casablanca", "Pacific/Apia"} {
		zone := loadZone(t, name)
		var r wire.Reader
		r.Reset(appendZone(nil, zone))
		copied := readZone(&r)
		if !r.Done() {
			t.Fatalf("%s cannot be read", name)
		}
		for at := startOf(1700); at.Before(startOf(lastYear)); at = at.Add(241 * time.Hour) {
			_, want := at.In(zone).Zone()
			if _, got := at.In(copied).Zone(); got != want {
				t.Fatalf("%s has the offset %d at %v, want %d", name, got, at, want)
			}
		}
	}
}

func TestZonesAreComparedByTheirClocks(t *testing.T) {
	if a, b := describeZone(loadZone(t, "Etc/GMT-9")), describeZone(loadZone(t, "Asia/Tokyo")); a != b {
		t.Errorf("%s is not %s", a, b)
	}
	if a, b := describeZone(loadZone(t, "Europe/London")), describeZone(time.UTC); a == b {
		t.Errorf("London's summers are taken for UTC: %s", a)
	}
}
