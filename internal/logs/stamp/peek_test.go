package stamp

import (
	"math/rand/v2"
	"testing"
	"time"
)

func TestSettledPeekIsWhatTheWholeLineGives(t *testing.T) {
	starts := []string{
		"2026-03-01T14:00:05", "2026-03-01 02:00", "Sun Mar  1 14:00:05", "Mar  1 14:00:05", "[01/Mar/2026:14:00:05", "1772373605",
		"INFO 2026/03/01 14:00:05", `{"date":"2020-01-01T00:00:00Z","time":"2026-03-01T14:00:05`, "a=1 ts=2026-03-01T14:00:05", "\tat", "at",
		"14:00:05", "13/03/2026 02:00:05", "7 1772373605", "cart-1  | 2026-03-01 14:00:05", "\x1b[2m2026-03-01 14:00:05", "  7:20260301:140005", "20260301140005",
		"2:00", "01 Mar 26 14:00:05", `{"time":"2026-03-01 14:00:05`, "Error: 2026-03-01 02:00:05", "Mar  1 02:00:05", "1772373605.123456",
		" INFO 2026-03-01 14:00:05", "CEF:0|a|2026-03-01 14:00:05|", "<7>core: 2026-03-01 14:00:05",
	}
	sequels := []string{
		"", "Z", ".25", ":07", " PM", " +0100", "+01:00", " CEST", " UTC", "+02", " 2024", " ERROR", " login:", `"`, "]", " ", "x",
		" time=2021-01-01T00:00:00Z", " 2022-01-01 00:00:00", " pm", " Europe/Paris", " (CET)", " IST", "\x1b[0m", " Mar 1 2020", " stdout F ", "\tat",
		"\u202fPM", " p.m.", "  UTC", ", UTC", "] [UTC]", " Z", " pst", " Pacific Standard Time", "--0800", " WEST", "-DC1", " sshd[7]:", " bytes", " PT",
		`","tz":"UTC"`, " Dec 01", " and so on", " user.err", " | UTC", " 2000", ",",
	}
	rng := rand.New(rand.NewPCG(1, 2))
	changed := time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)
	opts := &Options{Zone: time.UTC, Since: changed, Records: true}
	for range 100_000 {
		line := starts[rng.IntN(len(starts))]
		for range rng.IntN(5) {
			line += sequels[rng.IntN(len(sequels))]
		}
		var peeker, reader Reader
		peeker.Reset(opts, Source{Changed: changed})
		reader.Reset(opts, Source{Changed: changed})
		want, _ := reader.Read([]byte(line))
		cut := rng.IntN(len(line) + 1)
		got, settled := peeker.Peek([]byte(line[:cut]))
		sameRole := got.Role.Open() || got.Role.starts == want.Role.starts
		if settled && (got.Known != want.Known || !got.Equal(want.Time) || want.Doubt != nil || !sameRole) {
			t.Fatalf("%q is settled as %v, and %q gives %v", line[:cut], got.Time, line, want.Time)
		}
	}
}

func TestPeekSettlesAsSoonAsTheMessageBegins(t *testing.T) {
	for head, want := range map[string]bool{
		"2026-03-01T14:00:05Z E":             true,
		"2026-03-01 14:00:05 ERROR":          true,
		"2026-03-01 14:00:05 WARN ":          true,
		"Mar  1 14:00:05 h":                  true,
		`{"time":"2026-03-01T14:00:05Z"`:     true,
		"\tat":                               true,
		"2026-03-01 14:00:05 CE":             false,
		"Sun Mar  1 14:00:05 ":               false,
		`{"date":"2026-03-01T14:00:05Z","a"`: false,
		"login:":                             false,
	} {
		var r Reader
		r.Reset(&Options{Zone: time.UTC}, Source{})
		if _, settled := r.Peek([]byte(head)); settled != want {
			t.Errorf("%q: settled is %v", head, settled)
		}
	}
}

func TestPeekWaitsForALevelAfterPadding(t *testing.T) {
	for head, want := range map[string]bool{" WA": false, " WARN ": false, " Wh": true, " WHERE ": true, "  at": true} {
		var r Reader
		r.Reset(&Options{Zone: time.UTC}, Source{})
		if _, err := r.Read([]byte("ERROR 2026-03-01 14:00:05 x")); err != nil {
			t.Fatal(err)
		}
		if _, settled := r.Peek([]byte(head)); settled != want {
			t.Errorf("%q: settled is %v", head, settled)
		}
	}
}
