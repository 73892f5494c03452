package totals

import (
	"testing"
	"time"
	_ "time/tzdata"
)

func loadZone(t *testing.T, name string) *time.Location {
	t.Helper()
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func TestStepsFollowEachOtherWhenTheClocksChange(t *testing.T) {
	for _, name := range []string{"America/Havana", "America/New_York", "America/Santiago", "Europe/Paris", "Australia/Lord_Howe"} {
		for _, step := range []time.Duration{90 * time.Minute, 2 * time.Hour, 3 * time.Hour, day, week} {
			h := steps{length: step, zone: loadZone(t, name)}
			first := time.Date(2040, 1, 10, 0, 0, 0, 0, time.UTC) // a leap year, and past all that a zone's file lists
			start, end := h.bounds(first)
			for now := first; now.Before(first.AddDate(1, 0, 0)); now = now.Add(25 * time.Minute) {
				want := start
				if !now.Before(end) {
					want = end
				}
				start, end = h.bounds(now)
				if !start.Equal(want) || !now.Before(end) {
					t.Fatalf("%s, %v: %v is in the step from %v to %v, which should start at %v", name, step, now, start, end, want)
				}
			}
		}
	}
}

func TestStepWhoseStartIsSkippedStartsWithTheChange(t *testing.T) {
	for _, c := range []struct {
		zone string
		step time.Duration
		want string
	}{
		{"America/Havana", day, "2026-03-08T01:00:00-04:00"},
		{"America/New_York", 2 * time.Hour, "2026-03-08T03:00:00-04:00"},
	} {
		zone := loadZone(t, c.zone)
		start, _ := steps{length: c.step, zone: zone}.bounds(time.Date(2026, 3, 8, 3, 30, 0, 0, zone))
		if got := start.Format(time.RFC3339); got != c.want {
			t.Errorf("%s: %s, want %s", c.zone, got, c.want)
		}
	}
}
