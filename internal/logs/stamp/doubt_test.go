package stamp

import (
	"slices"
	"strings"
	"testing"
	"time"
)

var file = Source{Changed: changed, File: true}

func TestWhatLooksLikeATimestampIsReadOrDoubted(t *testing.T) {
	for _, odd := range []string{
		"1 Maret 2026 14:00:05 x", "[2026-W09-7 14:00:05] x", "2026-02-30 10:00:00 x", "01032026 14:00:05", "14:00:05.123 x", "260301 140005 x",
		"1772366405 x", "Min Mac  1 14:00:05 2026", "2026-03-01 x", "WARN 1 Machi 2026 14:00:05 x", `{"time":"1 Maret 2026 14:00:05"}`,
		"1 Maret 2026 14:00:05 token expires 2020-01-01T00:00:00Z", "[7] 2026-03-01 14:00:05 x",
	} {
		for _, before := range []int{2, 2 * votesToLearn} {
			got, err := readLog(Options{}, file, append(slices.Repeat([]string{"2026-03-01T12:00:00Z x"}, before), odd))
			if err != nil || got.doubt != unread || got.line != int64(before+1) || got.times[before] != "-" {
				t.Errorf("%q after %d lines: %s, %v, and doubt %v", odd, before, got.times[before:], err, got.doubt)
			}
		}
	}
}

const traces = `java.lang.IllegalStateException: expired at 2020-01-01 00:00:00
	at com.shop.Cart.add(Cart.java:12)
Caused by: java.net.ConnectException: 10.0.0.1:22
	... 12 more
Traceback (most recent call last):
  File "cart.py", line 12, in add
ValueError: time data '2020-01-01 10:11:12' does not match
goroutine 12 [running, 10 minutes]:
main.add(0xc000012345, 0x12)
/src/cart.go:12:34: undefined
10.1.2.3 refused
1.2.3 is out
00:11:22:33:44:55 is down
2001:db8::12:34 is down
12 rows
Date: Sun, 01 Mar 2020 12:00:05 GMT
WHERE created > '2020-01-01 00:00:00'
body {"time":"2020-01-01T00:00:00Z"}
#12 /src/cart.php(34): add()
`

func TestOrdinaryLogGivesNoDoubt(t *testing.T) {
	for _, header := range []string{"2026-03-01 14:00:05 x", "ERROR 2026-03-01 14:00:05 x", "Mar  1 14:00:05 host x", `{"ts":1772366405}`, "14:00:05 x"} {
		lines := slices.Concat([]string{"Log opened at 2020-01-01 00:00:00", header, header}, strings.Split(traces, "\n"))
		got, err := readLog(Options{}, file, lines)
		if stamped := slices.IndexFunc(got.times[3:], func(s string) bool { return s != "-" }); err != nil || got.doubt != nil || stamped >= 0 {
			t.Errorf("%q: %v, doubt %v in line %d, and a time in line %d", header, err, got.doubt, got.line, stamped+4)
		}
	}
}

func TestDoubtsAboutAWholeLog(t *testing.T) {
	for log, want := range map[string]Cause{
		"2026-03-01 14:00:05 IST x":                                  UnknownZone,
		"2026-03-01 14:00:05 CST x":                                  UnknownZone,
		"Sun Mar  1 14:00:05 XYZ 2026":                               UnknownZone,
		"[IST 2026-03-01 14:00:05]":                                  UnknownZone,
		"2026-03-01 14:00:05 Europe/Atlantis":                        UnknownZone,
		"INFO token expires 2020-01-01T00:00:00Z":                    FromMessage,
		"one\ntwo\nid 1772366405":                                    FromMessage,
		`{"expires":"2020-01-01T00:00:00Z"}`:                         GuessedField,
		`{"in":"2020-01-01T00:00:00Z","out":"2020-01-02T00:00:00Z"}`: GuessedField,
		"{\"ts\":1772366405}\n{\"due\":1772366405}":                  GuessedField,
		"09:00:00 x\n17:00:00 x\n09:00:00 x":                         SeveralDays,
		"01/02/2026 09:00\n02/02/2026 09:00\n03/02/2026 09:00":       GuessedOrder,
	} {
		if got, err := readLog(Options{}, file, strings.Split(log, "\n")); err != nil || got.doubt == nil || got.doubt.Cause != want {
			t.Errorf("%q: %v, and doubt %v", log, err, got.doubt)
		}
	}
}

func TestDaysOfAFileWithoutDatesAreCountedBack(t *testing.T) {
	got, _ := readLog(Options{}, file, []string{"09:00:00 x", "17:00:00 x", "09:00:00 x", "08:59:59 x", "07:00:00 x"})
	want := []string{"2026-05-29 07:00:00", "2026-05-29 15:00:00", "2026-05-30 07:00:00", "2026-05-30 06:59:59", "2026-05-31 05:00:00"}
	if !slices.Equal(got.times, want) || got.line != 3 {
		t.Errorf("%q, with a doubt about line %d", got.times, got.line)
	}
}

func TestUnixTimeInAColumn(t *testing.T) {
	for _, lines := range [][]string{
		{"- 1772366405 2020-01-01 00:00:00 x", "ALERT 1772366405 2020-01-01 00:00:00 x"},
		{"7 1772366405.0 open()", `8 1772366405.0 write("2020-01-01T00:00:00Z")`},
	} {
		if got, err := times("", changed, lines...); err != nil || !slices.Equal(slices.Compact(got), []string{"2026-03-01 12:00:05"}) {
			t.Errorf("%q: %q, %v", lines, got, err)
		}
	}
}

func TestZoneOfTheLogSettlesItsName(t *testing.T) {
	for name, want := range map[string]string{
		"Asia/Kolkata": "08:30:05", "+05:30": "08:30:05", "Asia/Jerusalem": "12:00:05", "UTC-3": "17:00:05", "UTC": "doubt", "Asia/Tokyo": "doubt",
	} {
		zone, err := ParseZone(name)
		if err != nil {
			t.Skip(err) // the machine has no zones
		}
		got, _ := readLog(Options{Zone: zone}, file, []string{"2026-03-01 14:00:05 IST x"})
		if (got.doubt != nil) != (want == "doubt") || got.doubt == nil && got.times[0] != "2026-03-01 "+want {
			t.Errorf("%s: %s, and doubt %v", name, got.times[0], got.doubt)
		}
	}
	for _, bad := range []string{"", "IST", "Mars/Olympus", "+25", "5"} {
		if _, err := ParseZone(bad); err == nil {
			t.Errorf("%q passes for a zone", bad)
		}
	}
}

func TestOrderOfDayAndMonthIsSettledByEvidence(t *testing.T) {
	february := time.Date(2026, 2, 1, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct{ why, log, want string }{
		{"a day above 12", "01/03/2026 14:00|13/03/2026 14:00", "2026-03-01"},
		{"a later one", "01/03/2026 14:00|01/04/2026 14:00|01/13/2026 2:00:05 PM", "2026-01-03"},
		{"the lines are in order", "02/03/2026 14:00|01/04/2026 14:00", "2026-03-02"},
		{"the newest comes first", "01/04/2026 15:00|01/04/2026 14:00|02/03/2026 14:00", "2026-04-01"},
		{"midnight", "01/03/2026 23:59|02/03/2026 00:01", "2026-03-01"},
		{"not after the file's time", "11/01/2026 14:00", "2026-01-11"},
		{"it ends at the file's time", "26/01/05 14:00|26/05/31 14:00", "2026-01-05"},
		{"not the same day each year", "26/01/14 14:00|26/01/15 14:00", "2026-01-14"},
		{"dots", "01.03.2026 14:00", "2026-03-01"},
	} {
		for _, isFile := range []bool{true, false} {
			got, err := readLog(Options{Since: february, Until: changed}, Source{Changed: changed, File: isFile}, strings.Split(c.log, "|"))
			if err != nil || got.doubt != nil || isFile && !strings.HasPrefix(got.times[0], c.want) {
				t.Errorf("%s, file %t: %q, %v, and doubt %v", c.why, isFile, got.times, err, got.doubt)
			}
			if first, _ := time.Parse(time.DateTime, got.times[0]); first.Before(february) != (c.want < "2026-02") {
				t.Errorf("%s, file %t: %s is on the wrong side of the window", c.why, isFile, first)
			}
		}
	}
}

func TestOpenOrderIsRefusedOnlyWhereItMattersAndItsLayoutsWork(t *testing.T) {
	window := Options{Since: time.Date(2026, 2, 1, 0, 0, 0, 0, time.UTC)}
	for _, line := range []string{
		"01/03/2026 14:00:05 x", "[01-03-2026 14:00]", "01/03/2026, 02:00:05 PM", "01/03/2026:14:00:05:123 +0100", "14:00:05 01/03/2026 x",
		`{"time":"01\/03\/2026T14.00.05Z"}`, "01/03 14:00:05 CET", "01/03/26 14:00:05.5 x",
	} {
		if got, _ := readLog(Options{Until: changed}, file, []string{line}); got.doubt != nil {
			t.Errorf("%q is in the window either way: %v", line, got.doubt)
		}
		got, _ := readLog(window, file, []string{line})
		if got.doubt == nil || !got.doubt.Fatal() {
			t.Errorf("%q: doubt %v", line, got.doubt)
			continue
		}
		var read []string
		for _, given := range got.doubt.Layouts {
			layout, err := ParseLayout(string(given))
			if err != nil {
				t.Fatal(err)
			}
			again, _ := times(layout, changed, line)
			read = append(read, again...)
		}
		if len(read) < 2 || read[0] != got.times[0] || !strings.HasPrefix(read[0], "2026-03-01") || !strings.HasPrefix(read[1], "2026-01-03") {
			t.Errorf("%q: %q give %q", line, got.doubt.Layouts, read)
		}
	}
}

func TestW3CLogs(t *testing.T) {
	for log, want := range map[string]string{
		"#Software: IIS|#Date: 2020-01-01 00:00:00|#Fields: date time c-ip|2026-03-01 14:00:05 ::1": "2026-03-01 14:00:05",
		`#Fields: x time date|"a b" "14:00:05" "2026-03-01"`:                                        "2026-03-01 14:00:05",
		"#Date: 28-Feb-2026 23:00:00|#Fields: time c-ip|23:59:00 ::1|00:00:05 ::1":                  "2026-03-01 00:00:05",
		"#Time Format: Local|#Fields: date time action|2026-03-01 14:00:05 DROP":                    "2026-03-01 12:00:05",
	} {
		got, err := readLog(Options{}, file, strings.Split(log, "|"))
		if err != nil || got.doubt != nil || got.times[0] != "-" || got.times[len(got.times)-1] != want {
			t.Errorf("%q: %q, %v, and doubt %v", log, got.times, err, got.doubt)
		}
	}
}
