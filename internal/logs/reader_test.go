package logs

import (
	"bytes"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

func nothingAfter(int64) (io.Reader, error) { return strings.NewReader(""), nil }

func newReader(plan *Plan) *Reader {
	plan.Terminator = '\n'
	plan.Stamps.Zone = time.UTC
	r := NewReader(plan)
	r.Reset(Source{Seen: NewSeen(plan), After: nothingAfter})
	return r
}

func TestTimeFieldIsFoundWhereverAnyFieldIs(t *testing.T) {
	const other = `{"time":1700000000,"b":1700000000,"c":{"a":{"b":1700000000}}}`
	for line, path := range map[string]string{
		`{"time":"2020-01-01T00:00:00Z","a":{"x":1,"b":1772366405}}`:        "a.b",
		`{"a.b":"2026-03-01T12:00:05Z"}`:                                    "a.b",
		`2020-01-01T00:00:00Z stdout F {"a":{"b":1772366405}}`:              "a.b",
		"ts=1700000000 a.b=1772366405":                                      "a.b",
		"a.b=2026-03-01 12:00:05 c=1":                                       "a.b",
		`{"a":[{"b":1772366405},{"b":1700000000}]}`:                         "a.b",
		`{"a":[1700000000,1772366405]}`:                                     "a.1",
		`{"a":{"b":"2026-03-01 13:00:05","tz":"+01:00"},"cut":"`:            "a.b",
		`{"log":"{\"at\":1772366405}\n","time":"2020-01-01T00:00:00Z"}`:     "at",
		`::1 - - [01/Mar/2026:12:00:05 +0000] "GET / HTTP/1.1" 200 1 at=17`: "time_local",
	} {
		plan := &Plan{Needs: Times, Stamps: stamp.Options{Exact: true}}
		plan.TakeTimesFrom(path)
		r := newReader(plan)
		for _, text := range []string{line, other} {
			_, err := r.Read([]byte(text), 0, 0)
			if got, _ := r.Entry().Context().Time(); err != nil || got.Unix() != 1772366405 {
				t.Errorf("%s after %s: %v, %v", text, line, got.UTC(), err)
			}
		}
	}
}

// A line that has changed in memory would give other values if it were parsed again.
func TestLineIsParsedOnceAndOnlyWhenAsked(t *testing.T) {
	plan := &Plan{Needs: Times | Fields, Stamps: stamp.Options{Exact: true}}
	plan.TakeTimesFrom("at")
	slot := plan.Test("a").Slot
	plan.Report("a")
	r := newReader(plan)
	text := []byte(`{"at":1772366405}` + "\n" + `{"at":1772366406,"a":1}` + "\n")
	start := bytes.IndexByte(text, '\n') + 1
	var store fields.Store
	r.Open(text, 0, 100, &store)
	entry := r.At(start, len(text)-1)
	text[start+len(`{"at":177236640`)] = '7'
	if got, _ := entry.Context().Time(); got.Unix() != 1772366407 {
		t.Errorf("it was parsed before it was asked: %v", got.Unix())
	}
	text[len(text)-len(`a":1}`)-1] = 'b'
	if p, err := entry.Tested(); err != nil || string(p.Fields.Value(slot).Raw()) != "1" {
		t.Errorf("the filter had it parsed again: %v", err)
	}
	entry.Keep()
	if values := make([]fields.Value, 1); !store.Get(int64(100+start), values) || string(values[0].Raw()) != "1" {
		t.Errorf("the report gets %q", values[0].Raw())
	}
}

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
	plan := &Plan{Needs: Times | Roles, Stamps: stamp.Options{Zone: time.UTC, Since: changed, Placements: true}}
	for range 100_000 {
		line := starts[rng.IntN(len(starts))]
		for range rng.IntN(5) {
			line += sequels[rng.IntN(len(sequels))]
		}
		reader := NewReader(plan)
		reader.Reset(Source{Changed: changed, After: nothingAfter})
		cut := rng.IntN(len(line) + 1)
		reader.Feed([]byte(line[:cut]))
		glimpse := reader.Peek()
		if glimpse.Entry == nil {
			continue
		}
		got := *glimpse.Entry.Context()
		whole, _ := reader.Read([]byte(line[cut:]), 0, 0)
		sameRole := !glimpse.RoleSettled || glimpse.Role.Starts(record.Role{}) == whole.Role.Starts(record.Role{})
		if got != *reader.Above() || got.Doubt != nil || !sameRole {
			t.Fatalf("%q is settled as %v, and %q gives %v", line[:cut], got, line, reader.Above())
		}
	}
}
