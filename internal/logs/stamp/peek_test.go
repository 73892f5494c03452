package stamp

import (
	"testing"
	"time"
)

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
		r.Reset(&Options{Zone: time.UTC}, Source{}, nil)
		if _, settled := r.Peek([]byte(head)); settled != want {
			t.Errorf("%q: settled is %v", head, settled)
		}
	}
}

func TestPeekWaitsForALevelAfterPadding(t *testing.T) {
	for head, want := range map[string]bool{" WA": false, " WARN ": false, " Wh": true, " WHERE ": true, "  at": true} {
		var r Reader
		r.Reset(&Options{Zone: time.UTC}, Source{}, nil)
		if _, err := r.Read([]byte("ERROR 2026-03-01 14:00:05 x")); err != nil {
			t.Fatal(err)
		}
		if _, settled := r.Peek([]byte(head)); settled != want {
			t.Errorf("%q: settled is %v", head, settled)
		}
	}
}
