package stamp

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEachLineHasItsTimeHoweverItsHeaderVaries(t *testing.T) {
	for _, headers := range [][]string{
		{"h2 ", "https ", "http ", "ws "},
		{"api ", "db ", "web1 ", "DC1 "},
		{"eu api ", "eu web1 ", "us1 web1 "},
		{"ERROR ", " WARN ", " INFO "},
		{"ERROR [main] ", " INFO [main] ", "    INFO [main] ", "CRITICAL [main] "},
		{"ERROR: [", " WARN: [", " INFO: ["},
		{"<190>", "<190>core-1: ", "<190>17: ROUTER: "},
	} {
		for seed := range uint64(20) {
			rng := rand.New(rand.NewPCG(seed, 1))
			lines := []string{headers[1] + "2026-03-01 14:00:05 x"}
			for range 4 * votesToLearn {
				lines = append(lines, headers[rng.IntN(len(headers))]+"2026-03-01 14:00:05 x")
			}
			got, err := readLog(Options{Placements: true}, file, lines)
			times := slices.Compact(got.times)
			if err != nil || !slices.Equal(times, []string{"2026-03-01 12:00:05"}) || slices.Contains(got.starts, false) {
				t.Errorf("%q, seed %d: %q, %v", headers, seed, times, err)
				break
			}
		}
	}
}

func TestDateInAMessageIsNotTakenForOneInAHeader(t *testing.T) {
	const old = "2020-01-01 00:00:00"
	anywhere := []string{
		"since " + old, "due '" + old + "'", "  due " + old, "Expected: " + old, "    ERROR " + old,
		"| 1 | alice | " + old + " |", "1,alice," + old, `SET done=1 WHERE date="` + old + `"`,
	}
	for header, messages := range map[string][]string{
		"web1 ": nil, "[main] ": {"expires " + old}, "": {"expected " + old + " but was 3", " WARN " + old, "    INFO " + old},
	} {
		for _, message := range slices.Concat(messages, anywhere) {
			got, err := readLog(Options{}, file, append(slices.Repeat([]string{header + "2026-03-01 14:00:05 x"}, 2*votesToLearn), message))
			if last := got.times[len(got.times)-1]; err != nil || last != "-" || got.doubt != nil {
				t.Errorf("%q after %q: %s, %v, and doubt %v", message, header, last, err, got.doubt)
			}
		}
	}
}

func TestTimestampInTheHeaderComesBeforeFieldsOfTheMessage(t *testing.T) {
	wantTime(t, "2026-03-01 12:00:05",
		"host=web1 2026-03-01 14:00:05 ERROR created_at=2020-01-01T00:00:00Z", "0|app  | 2026-03-01T14:00:05: ERROR start=2020-01-01T00:00:00Z",
		`{"logged_at":"2026-03-01T12:00:05Z","date":"Wed, 21 Oct 2020 07:28:00 GMT"}`)
}

func TestEachProcessOfPM2HasItsOwnFormat(t *testing.T) {
	got, err := readLog(Options{}, file, []string{`0|api  | {"time":1772366405}`, "12|job | 2026-03-01 14:00:05: x"})
	if times := slices.Compact(got.times); err != nil || got.doubt != nil || !slices.Equal(times, []string{"2026-03-01 12:00:05"}) {
		t.Errorf("%q, %v, and doubt %v", times, err, got.doubt)
	}
}

func TestTimestampAfterWhatMayBeAHeaderIsDoubted(t *testing.T) {
	const first = "2026-03-01 14:00:05 x\n"
	wantDoubt(t, Unread,
		first+"<6>Last login: 2020-01-01 00:00:00", first+"tls 2.0 2026-03-01T14:00:06 x", first+"DEBUG: Bouncer: 2026/03/01 14:00:06 x", "1660360496   20-02-2024 13:10:33 x")
	wantTime(t, "2026-03-01 12:00:05", "1772366405 2026-03-01 04:00:05 x", "1772366405 01.03.26 04:00:05 x")
}

func TestTimeInTheExtensionOfASecurityEvent(t *testing.T) {
	const event = "CEF:0|Shop|Gate|1.0|7|Denied|3|"
	lines := []string{
		event + "rt=Mar 01 2026 12:00:05 GMT+00:00 src=::1", event + "src=::1 msg=no way in rt=1772366405000",
		"<13>" + event + "cs1=2020-01-01 00:00:00 start=1772366405000 end=1772366409000",
		event + "cert_start_date=20150527192415Z event_timestamp=2026-03-01T12:00:05Z",
		event + "endTime=Sun Mar 01 14:00:09 2026 startTime=Sun Mar 01 14:00:05 2026",
		"LEEF:1.0|Shop|Gate|1.0|7|src=::1\tdevTime=Mar 01 2026 14:00:05",
	}
	got, err := readLog(Options{}, file, lines)
	if times := slices.Compact(got.times); err != nil || got.doubt != nil || !slices.Equal(times, []string{"2026-03-01 12:00:05"}) {
		t.Errorf("%q, %v, and doubt %v", times, err, got.doubt)
	}
}

func TestLogfmtGoesOnAfterATimeWithoutQuotes(t *testing.T) {
	wantTime(t, "2026-03-01 13:00:05", "id=1 time=2026-03-01 14:00:05 fw=a tz=+0100")
}
