package stamp

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// wantTime checks a line both while the reader is learning and after. In the tests' zone, 14:00 is
// 12:00 in UTC.
func wantTime(t *testing.T, want string, lines ...string) {
	t.Helper()
	for _, line := range lines {
		got, err := readLog(Options{}, file, slices.Repeat([]string{line}, 2*votesToLearn))
		if times := slices.Compact(got.times); err != nil || got.doubt != nil || !slices.Equal(times, []string{want}) {
			t.Errorf("%q: %q, %v, and doubt %v; want %s", line, times, err, got.doubt, want)
		}
	}
}

func wantDoubt(t *testing.T, want Cause, logs ...string) {
	t.Helper()
	for _, log := range logs {
		if got, err := readLog(Options{}, file, strings.Split(log, "\n")); err != nil || got.doubt == nil || got.doubt.Cause != want {
			t.Errorf("%q: %q, %v, and doubt %v", log, got.times, err, got.doubt)
		}
	}
}

func TestHostsAndTagsAreNoZones(t *testing.T) {
	wantTime(t, "2026-03-01 12:00:05",
		"Mar  1 14:00:05 ICT-PC01 app[7]: x", "2026-03-01 14:00:05 WEST-DC1 x", "2026-03-01 14:00:05 UTC-srv x", "2026-03-01 14:00:05 CST-DB1 x",
		"2026-03-01 14:00:05 EST_2 x", "2026-03-01 14:00:05 PST.example.org x", "Mar  1 14:00:05 WEST sshd[7]: x", "Mar  1 14:00:05 JST cron: x",
		"Mar  1 14:00:05 WEST -- MARK --", "Mar  1 14:00:05 pst user.err app: x", "2026-03-01 14:00:05 WEST sshd[7]: x",
		"2026-03-01 14:00:05 [CAT] x", "[2026-03-01 14:00:05] [ICT] x", "[WEST] 2026-03-01 14:00:05 x", "WEST 2026-03-01 14:00:05 x",
		"[2026-03-01 14:00:05] UTC is not used", "2026-03-01 14:00:05\tWEST\tx", "2026-03-01 14:00:05 Z:\\data", "2026-03-01 14:00:05 utc=false",
		"2026-03-01 14:00:05  +00:07 x",
		"2026-03-01 14:00:05 Total Time 7", `{"outcome_time":"2026-03-01 14:00:05"}`, `{"time":"2026-03-01 14:00:05","user":{"tz":"UTC"}}`)
	wantTime(t, "2026-03-01 00:00:05", "Mar  1 02:00:05 pm-db1 app: x")
}

func setLocalZone(t *testing.T, zone *time.Location) {
	t.Helper()
	local := time.Local
	time.Local = zone
	t.Cleanup(func() { time.Local = local })
}

func TestStatedZonesAreReadOrDoubted(t *testing.T) {
	setLocalZone(t, east)
	wantTime(t, "2026-03-01 14:00:05",
		"2026-03-01 14:00:05 Z x", "2026-03-01 14:00:05  UTC x", "2026-03-01 14:00:05\tUTC\tx", "2026-03-01 14:00:05  +0000 x",
		"2026-03-01 14:00:05\t+00:00\tx", "2026-03-01 14:00:05, UTC x", "[2026-03-01 14:00:05] [UTC] x", "2026-03-01 14:00:05 utc x",
		"2026-03-01 14:00:05 | UTC | x",
		"2026-03-01 14:00:05 UTC-INFO-x", "2026-03-01 14:00:05 Coordinated Universal Time x", "Mar  1 14:00:05 UTC host app: x",
		"2026-03-01 06:00:05 pst x", "2026-03-02 00:00:05 ChST x", "2026-03-01 06:00:05--0800 x", "2026-03-01 06:00:05 --0800 x",
		"2026-03-01 15:00:05 WAT [7] LOG", "2026-03-01 15:00:05 [CET] x",
		`{"UtcTime":"2026-03-01 14:00:05"}`, `{"timestamp_utc":"2026-03-01 14:00:05"}`, "n=1 time_gmt=2026-03-01T14:00:05", "UtcTime: 2026-03-01 14:00:05",
		`{"time":"2026-03-01 14:00:05","tz":"UTC"}`, `{"timezone":"+01:00","time":"2026-03-01 15:00:05"}`, "ts=2026-03-01T14:00:05 tz=UTC n=1",
		`{"time":"2026-03-01T14:00:05Z","tz":"+09:00"}`)
	wantDoubt(t, UnknownZone,
		"2026-03-01 14:00:05 PT x", "2026-03-01 14:00:05 Pacific Standard Time x", "2026-03-01 14:00:05 (W. Europe Standard Time)",
		"2026-03-01 14:00:05  IST x", "2026-03-01 14:00:05 cst x", "2026-03-01 14:00:05\t-1000\tx", `{"time":"2026-03-01 14:00:05","tz":"ship"}`)
}

func TestGivenZoneSettlesAVagueName(t *testing.T) {
	for _, c := range []struct{ zone, line, want string }{
		{"America/Los_Angeles", "2026-05-01 07:00:05 PT x", "2026-05-01 14:00:05"},
		{"America/Los_Angeles", "2026-05-01 07:00:05 Pacific Standard Time x", "2026-05-01 14:00:05"},
		{"Europe/Berlin", "2026-03-01 15:00:05 W. Europe Standard Time x", "2026-03-01 14:00:05"},
	} {
		zone, err := ParseZone(c.zone)
		if err != nil {
			t.Skip(err) // the machine has no zones
		}
		if got, _ := readLog(Options{Zone: zone}, file, []string{c.line}); got.doubt != nil || got.times[0] != c.want {
			t.Errorf("%q in %s: %q, and doubt %v", c.line, c.zone, got.times, got.doubt)
		}
	}
}

func TestZoneOfTheFlagMayBeInLowerCase(t *testing.T) {
	for name, want := range map[string]int{"utc": 0, "Gmt": 0, "z": 0, "utc+2": 2 * 3600, "jst": 9 * 3600} {
		zone, err := ParseZone(name)
		if err != nil {
			t.Errorf("%q: %v", name, err)
		} else if _, got := changed.In(zone).Zone(); got != want {
			t.Errorf("%q is %d seconds east", name, got)
		}
	}
}

func TestAfternoon(t *testing.T) {
	wantTime(t, "2026-03-01 12:00:05",
		"Mar 1, 2026, 2:00:05\u202fPM x", "2026-03-01 2:00:05\u00a0PM x", "2026-03-01 02:00:05  PM x", "2026-03-01 2:00:05 p.m. x",
		"2026-03-01 2:00:05 P.M. x", "2026-03-01 2:00:05\u00a0p.\u00a0m. x", "2026-03-01 12:00:05 p.m. UTC x", "2026-03-01 02:00:05 PM-root-x")
	wantTime(t, "2026-02-28 22:00:05", "2026-03-01 12:00:05\u202fAM x", "2026-03-01 12:00:05 a.m. x")
	wantTime(t, "2026-03-01 00:00:05", "2026-03-01 02:00:05 p.main x", "2026-03-01 02:00:05 pm=1")
}

func TestNumberAfterTheTimeIsNoYear(t *testing.T) {
	wantTime(t, "2026-03-01 12:00:05",
		"Mar  1 14:00:05 2048 bytes read", "Mar  1 14:00:05 2000 rows", "Mar  1 14:00:05 2090 widgets", "Mar  1 14:00:05 GET 2090 x", "Sun Mar  1 14:00:05 2090 x")
	wantTime(t, "2019-03-01 12:00:05", "Mar  1 14:00:05 2019 host app: x", "Fri Mar  1 14:00:05 2019 started", "[Mar  1 14:00:05 2019] x")
	got, _ := readLog(Options{}, file, []string{"Mar  1 14:00:05 started", "Mar  1 14:00:05 2000 widgets"})
	if got.doubt != nil || got.times[1] != "2026-03-01 12:00:05" {
		t.Errorf("among lines without years: %q, and doubt %v", got.times, got.doubt)
	}
	wantDoubt(t, Unread, "Mar  1 14:00:05 2000 widgets\nMar  1 14:00:05 done")
}

func TestDatesNextToATimeAreReadOrDoubted(t *testing.T) {
	wantTime(t, "2026-03-01 12:00:05",
		"I260301 14:00:05 x", "[D0301 14:00:05] x", "14:00:05 Mar 01 x", "14:00:05 01 Mar x", "14:00:05 Mar 1 2026 x", "01 Mar 26 14:00:05 x")
	wantTime(t, "2026-05-31 12:00:05", "14:00:05 5 marked", "14:00:05 3 may fail", "14:00:05 10.0.0.1 x", "14:00:05 40/50 done", "[12345] 14:00:05 x",
		`12345 14:00:05 open("x") = 3`, "14:00:05 100101 rows")
	wantDoubt(t, Unread,
		"[1201 14:00:05] x", "26060 14:00:05.12 x", "X0301 14:00:05 x", "14:00:05 03/01 x", "14:00:05 20260301 x", "1 Mar 26 14:00:05 x", "10 Mar 01 14:00:05 x")
}

func TestTimestampsOfParticularPrograms(t *testing.T) {
	wantTime(t, "2026-03-01 12:00:05",
		"2 111122223333 eni-0a1b2c3d 10.0.0.1 10.0.0.2 4711 22 6 900000 1300000000 1772366405 1772366465 ACCEPT OK",
		"2 111122223333 eni-0a1b2c3d - - - - - - - 1772366405 1772366465 - NODATA",
		"[123:456:0301/140005.000000:ERROR:cart.cc(7)] x", "[0301/140005:INFO:cart.cc(7)] x",
		`<![LOG[due 2020-01-01 00:00:00]LOG]!><time="07:00:05.000+300" date="03-01-2026" component="x">`,
		`<![LOG[`+strings.Repeat("x", 2*minReach)+`]LOG]!><time="13:00:05.000-60" date="03-01-2026">`,
		`<![LOG[x]LOG]!><time="14:00:05.0000000" date="3-1-2026">`,
		`Started GET "/carts?from=2020-01-01T00:00:00Z" for ::1 at 2026-03-01 07:00:05 -0500`,
		`[7f3a] Started POST "/`+strings.Repeat("x", maxStartOffset)+`" for 10.0.0.1 at 2026-03-01 12:00:05 +0000`,
		"I, [2026-03-01T14:00:05.000000 #7]  INFO -- : x")
	wantTime(t, "2026-03-21 12:00:05", `time="07:00:05.000+300" date="03-21-2026"`)
	wantTime(t, "2026-05-31 12:00:00", "2:00PM INF started", "\x1b[90m2:00PM\x1b[0m INF x")
}

func TestFieldOfTheEntryComesBeforeThoseOfItsSubject(t *testing.T) {
	const old, right = `"2020-01-01T00:00:00Z"`, `"2026-03-01T12:00:05Z"`
	wantTime(t, "2026-03-01 12:00:05",
		`{"user":{"created":`+old+`},"logTimestamp":`+right+`}`, `{"created_at":`+old+`,"logged_at":`+right+`}`,
		`{"start_time":`+old+`,"eventTimestamp":`+right+`}`, `{"occurredAt":`+right+`,"job":{"time":`+old+`}}`,
		`{"created_at":`+right+`,"updated_at":`+old+`}`)
	wantDoubt(t, GuessedField,
		`{"created_at":`+old+`,"seen_at":`+right+`}`, `{"user":{"created":`+old+`},"ingestTime":`+right+`}`, `{"job":{"time":`+old+`},"seen_at":`+right+`}`)
}

func TestLaterLinesWithDatesStayInTheirRecord(t *testing.T) {
	for line, doubted := range map[string]bool{
		"Error: 2020-01-01T00:00:00Z is not valid":                       false,
		"warning: 2020-01-01 00:00:00 is past":                           false,
		`{"id":7,"created_at":"2020-01-01T00:00:00Z"}`:                   false,
		`[{"created_at":"2020-01-01T00:00:00Z"}]`:                        false,
		`{"date":"2020-01-01T00:00:00Z","total":7}`:                      false,
		`{"timestamp":"2020-01-01T00:00:00Z","status":500,"message":""}`: true,
	} {
		for _, header := range []string{"2026-03-01 14:00:05 x", "INFO 2026-03-01 14:00:05 x", "a-1  | 2026-03-01 14:00:05 x"} {
			for _, before := range []int{1, 2 * votesToLearn} {
				lines := append(slices.Repeat([]string{header}, before), line)
				if strings.HasPrefix(header, "a-1") && !doubted {
					lines[before] = "a-1  | " + line
				}
				got, err := readLog(Options{Placements: true}, file, lines)
				if err != nil || got.times[before] != "-" || got.starts[before] || (got.doubt != nil) != doubted {
					t.Errorf("%q after %d of %q: %s, starts %t, %v, and doubt %v", line, before, header, got.times[before], got.starts[before], err, got.doubt)
				}
			}
		}
	}
	wantDoubt(t, Unread, "2026-03-01 14:00:05 x\nERROR: 2020-01-01T00:00:00Z is not valid")
	wantDoubt(t, GuessedField, "2026-03-01 14:00:05 banner"+strings.Repeat("\n"+`{"created_at":1772366405}`, votesToLearn))
}

func TestFormatsThatMayBeMixed(t *testing.T) {
	for _, log := range [][]string{
		{"ERROR: 2026/03/01 14:00:05 x", "INFO: 2026/03/01 14:00:05 x", "INFO: 2026/03/01 14:00:05 x", "ERROR: 2026/03/01 14:00:05 x"},
		{"2026-03-01 14:00:05 x", `{"level":"info","time":"2026-03-01T12:00:05Z"}`},
		append(slices.Repeat([]string{"db-1  | 2026-03-01 12:00:05 UTC ready"}, 2*votesToLearn),
			"cache-1  | 1:M 01 Mar 2026 14:00:05.000 * Ready", "api-1  | [GIN] 2026/03/01 - 14:00:05 | 200 |",
			"web-1  | [Nest] 1  - 03/01/2026, 2:00:05 PM     LOG [App] up", `job-1  | {"time":1772366405}`),
	} {
		got, err := readLog(Options{}, file, log)
		if times := slices.Compact(got.times); err != nil || got.doubt != nil || !slices.Equal(times, []string{"2026-03-01 12:00:05"}) {
			t.Errorf("%q: %q, %v, and doubt %v", log[len(log)-1], times, err, got.doubt)
		}
	}
}
