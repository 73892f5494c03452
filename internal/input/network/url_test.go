package network

import "testing"

func TestRedact(t *testing.T) {
	for url, want := range map[string]string{
		"tcp://[::1]:23":                    "tcp://[::1]:23",
		"https://me:secret@host/a?key=1#b":  "https://host/a",
		"https://token@host":                "https://host",
		"https://host/@me/log?to=a@b":       "https://host/@me/log",
		"http://me:se/cr?e#t@host/log?k=%z": "http://host/log",
	} {
		if got := Redact(url); got != want {
			t.Errorf("Redact(%q) = %q, want %q", url, got, want)
		}
	}
}
