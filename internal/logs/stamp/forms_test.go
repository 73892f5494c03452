package stamp

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

// localDates are as date and CLDR write 14:00:05 on 3 February 2026.
var localDates = []string{
	"Di 03 Feb 2026 14:00:05", "Di 3. Feb 14:00:05 EET 2026", "Dienstag, 3. Februar 2026 um 14:00:05", "mar. 03 févr. 2026 14:00:05",
	"mardi 3 février 2026 à 14:00:05", "mar 03 feb 2026 14:00:05", "martes, 3 de febrero de 2026, 14:00:05", "3 febbraio 2026 alle ore 14:00:05",
	"terça-feira, 3 de fevereiro de 2026 às 14:00:05", "3 de fev. de 2026, 14:00:05", "tirsdag den 3. februar 2026 kl. 14.00.05",
	"ti  3. helmikuuta 2026 14.00.05", "wto, 3 lut 2026, 14:00:05", "Út\u00a03.\u00a0února\u00a02026,\u00a012:00:05\u00a0UTC", "Вт 03 фев 2026 14:00:05",
	"3 февраля 2026\u202fг. в 14:00:05", "вт, 03-лют-2026 13:00:05 +0100", "3 Şubat 2026 Salı 14:00:05", "2026. febr. 3., kedd, 14:00:05",
	"Τρι 03 Φεβ 2026 02:00:05 μμ", "févr. 03 14:00:05 2026", "фев  3 14:00:05 2026", "03/FÉVR./2026:12:00:05 +0000",
}

func TestDatesInOtherLanguages(t *testing.T) {
	for _, date := range localDates {
		wantTime(t, "2026-02-03 12:00:05", date+" host app: x", "["+date+"] x", `{"time":"`+date+`"}`)
	}
	wantTime(t, "2026-03-01 12:00:05", "Mär 01 14:00:05 host app: x", "mars  1 14:00:05 host app: x", "<13>мар 01 14:00:05 host app: x")

	// These are months and weekdays too.
	wantTime(t, "2026-05-31 12:00:05", "14:00:05 Set 5 items", "14:00:05 Out 3 10 times", "14:00:05 2 Des x")
	got, _ := readLog(Options{}, file, []string{"2026-03-01 14:00:05 x", "on 1 Mar 2020 14:00:05 it expired"})
	if got.times[1] != "-" {
		t.Errorf("a Sunday after the Swedish Wednesday: %s", got.times[1])
	}
}

func TestNoNameIsThatOfTwoMonths(t *testing.T) {
	for i, names := range monthNames {
		for name := range strings.FieldsSeq(names) {
			if month, rest := readMonth([]byte(name)); month != i+1 || len(rest) > 0 {
				t.Errorf("%q is month %d, with %q left", name, month, rest)
			}
		}
	}
}

// wantLastTime checks the last line of a log, after few and many of the lines before it.
func wantLastTime(t *testing.T, header, usual string, odd ...string) {
	t.Helper()
	for _, line := range odd {
		for _, before := range []int{0, 1, 2 * votesToLearn} {
			got, err := readLog(Options{}, file, slices.Concat([]string{header}, slices.Repeat([]string{usual}, before), []string{line}))
			if err != nil || got.doubt != nil || got.times[before+1] != "2026-03-01 12:00:05" {
				t.Errorf("%.80q after %d of %q: %q, %v, and doubt %v", line, before, usual, got.times[before+1:], err, got.doubt)
			}
		}
	}
}

func TestLinesThatDifferFromTheirNeighbours(t *testing.T) {
	wantLastTime(t, "", "1:M 01 Mar 2026 10:00:00.000 * Ready", "1:signal-handler (1772366405) Received SIGTERM", "[1 | signal handler] (1772366405) x")
	wantLastTime(t, "", "ts=1772360000 a=b", "cart ts=1772366405 a=b", "level=info starting ts=1772366405", `msg=two words time="2026-03-01 14:00:05"`,
		"ts=1772366405 until time=2020-01-01T00:00:00Z")
	wantLastTime(t, "", `{"Id":1,"TimeCreated":"/Date(1772360000000)/"}`, `{"TimeCreated":"\/Date(1772366405000+0100)\/"}`, `{"time":"/Date(1772366405000-0800)/"}`)

	const request = ` [2026-03-01T12:00:05+00:00] "GET / HTTP/1.1" 200 1`
	wantLastTime(t, "", `192.0.2.1 - - [2026-03-01T10:00:00+00:00] "GET / HTTP/1.1" 200 1`,
		"192.0.2.1 - ann"+request, `"203.0.113.9, unknown" - -`+request, strings.Repeat("2001:db8::12:34:56, ", 12)+"::1 - -"+request,
		strings.Repeat("7f", 32)+" logs-20200101-120000 [01/Mar/2026:12:00:05 +0000] 192.0.2.3 - 3E57 REST.GET.OBJECT")
}

func TestHeaderOfATableNamesTheColumn(t *testing.T) {
	for _, separator := range []string{",", ";", "\t"} {
		row := func(cells ...string) string { return strings.Join(cells, separator) }
		wantLastTime(t, row("id", `"message"`, "Timestamp", "due_date"), row("1", "ok", "2026-03-01 10:00:00", ""),
			row("2", row(`"it expired`, `""at"" 2020-01-01 00:00:00"`), `"2026-03-01 14:00:05"`, "2020-01-01 00:00:00"),
			row("3", `a 5" disk`, "1772366405000", ""), row("4", strings.Repeat("long ", minReach), "2026-03-01T12:00:05Z", ""))
		wantLastTime(t, row("user", "Date", "Time"), row("ann", "2026-03-01", "10:00:00"), row("bob smith", "2026-03-01", "14:00:05"))
	}
	wantDoubt(t, Unread, "id,message,time\n1,ok,2026-03-01 10:00:00\n2,\"two\nlines\",2026-03-01 14:00:05")
}

func TestBatchHasTheTimeOfItsFirstEventInTheWindow(t *testing.T) {
	window := Options{Since: time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC), Until: time.Date(2026, 3, 1, 13, 0, 0, 0, time.UTC)}
	const early, inside, late = `{"eventTime":"2026-03-01T11:00:00Z"}`, `{"eventTime":"2026-03-01T12:00:05Z"}`, `{"eventTime":"2026-03-01T14:00:00Z"}`
	const padded = `{"eventTime":"2026-03-01T11:00:00Z","x":"%"},`
	long := func(size int) string { return strings.Replace(padded, "%", strings.Repeat("x", size), 1) }
	for line, want := range map[string]string{
		`{"Records":[` + early + "," + inside + "," + late + `]}`:    "12:00:05",
		`{"Records": [ ` + late + ", " + inside + `]}`:               "12:00:05",
		`[` + early + "," + inside + `]`:                             "12:00:05",
		`{"a":[{"b":[` + early + `]},{"b":[` + inside + `]}]}`:       "12:00:05",
		`{"Records":[` + long(4*MaxReach) + inside + `]}`:            "12:00:05",
		`{"Records":[` + early + "," + late + `]}`:                   "11:00:00",
		`{"Records":[` + early + `,{"about":` + inside + `}]}`:       "11:00:00",
		`{"request":` + early + `,"response":` + inside + `}`:        "11:00:00",
		`{"time":"2026-03-01T11:00:00Z","Records":[` + inside + `]}`: "11:00:00",
		`{"Records":[` + long(fields.MaxLine) + inside + `]}`:        "doubt",
	} {
		got, err := readLog(window, file, []string{line})
		if err != nil || (got.doubt == longBatch) != (want == "doubt") || got.doubt == nil && got.times[0] != "2026-03-01 "+want {
			t.Errorf("%.100q: %q, %v, and doubt %v", line, got.times, err, got.doubt)
		}
	}
}

func TestValues(t *testing.T) {
	r := NewValueReader(east)
	for want, values := range map[string][]string{
		"2026-02-03 12:00:05": append([]string{
			"2026-02-03T14:00:05", "2026-02-03T12:00:05Z", "03/Feb/2026:13:00:05 +0100", "Tue, 03 Feb 2026 12:00:05 GMT", "1770120005", "1770120005000",
			"2026-02-03 13:00:05 +0100 CET m=+0.5", "03.02.2026 14:00:05", "/Date(1770120005000)/", `\/Date(1770120005000+0100)\/`,
		}, localDates...),
		"2026-02-02 22:00:00": {"2026-02-03", "2026/02/03", "03/Feb/2026", "3 février 2026", "3. Februar 2026", "3 de febrero de 2026", "February 3rd, 2026", "2026. febr. 3."},
		"2026-01-31 22:00:00": {"2026-02"},
		"2026-02-02 12:00:05": {"02/02/2026 14:00:05"},
		"2026-02-13 12:00:05": {"13/02/2026 14:00:05", "02/13/2026 14:00:05"},
		"1969-12-31 23:59:59": {"/Date(-1000)/"},
		"": {
			"", "7", "2026", "1.2.3", "14:00:05", "mars", "2026-02-30", "2026-13", "03/02/2026 14:00:05", "2026-02-03 14:00:05 IST", "2026-02-03 14:00:05 started",
			"/Date()/", "/Date(1770120005000", "/Date(-62135596800000)/",
		},
	} {
		for _, value := range values {
			if got, ok := r.Read([]byte(value)); ok != (want != "") || ok && got.UTC().Format(time.DateTime) != want {
				t.Errorf("%q: %v, %t; want %q", value, got, ok, want)
			}
		}
	}
}
