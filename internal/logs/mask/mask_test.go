package mask

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func templatesOf(messages []string) (templates []string) {
	var forms [][]byte
	for _, message := range messages {
		forms = append(forms, Append(nil, []byte(message)))
	}
	NewMerger().Merge(forms)
	for _, form := range forms {
		templates = append(templates, string(AppendTemplate(nil, form)))
	}
	return templates
}

func TestWhatLooksVariableIsMasked(t *testing.T) {
	for message, want := range map[string]string{
		"job 17 finished in 250 ms":                       "job <*> finished in <*> ms",
		"took 1.5s.":                                      "took <*>.",
		"from 10.0.0.7:443, 10.0.0.8:443 and [::1]":       "from <*> and [::<*>]",
		"cannot open /etc/app/main.conf: I/O error":       "cannot open <*>: I/O error",
		`no C:\Temp\x here`:                               "no C:<*> here",
		"fetching https://example.com/a?b=c&d=e (again)":  "fetching <*> (again)",
		"mail for ann@example.io via mx.example.org":      "mail for <*> via <*>",
		"at com.shop.Cart.total(Cart.java:41)":            "at com.shop.Cart.total(Cart.java:<*>)",
		"link ff:ee:0a:bb:cc:dd has deadbeef on its face": "link <*> has <*> on its face",
		"since Mon Mar  2 14:00:05 2026, May be":          "since <*> be",
		"login user=ann role= error=bad_password from=":   "login user=<*> role=<*> error=bad_password from=<*>",
		"GET /api/v2/users/17/cart?full=yes HTTP/1.1":     "GET /api/v2/users/<*>/cart?<*>",
		"\n  two\t\x01 blanks \r\nand a second line":      "two blanks",
		"waiting...5":     "waiting...<*>",
		"ошибка 7 в базе": "ошибка <*> в базе",
		"":                "",
		"start " + strings.Repeat("x", 2*MaxMessage) + " y": "start <*>",
	} {
		if got := templatesOf([]string{message})[0]; got != want {
			t.Errorf("%.80q gives %q, want %q", message, got, want)
		}
	}
}

func TestAHeaderWithAUnixTimeIsTakenOff(t *testing.T) {
	for line, want := range map[string]string{
		"1772373605 disk is full":          "disk is full",
		"7 db-1 raid 1772373605 disk full": "disk full",
		"order 1772373605 shipped":         "order 1772373605 shipped",
		"7 db-1 1772373605":                "7 db-1 1772373605",
	} {
		if got := Message([]byte(line), []byte(line)); string(got) != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}

// filled returns a message for each of some words.
func filled(layout, words string) (messages []string) {
	for word := range strings.FieldsSeq(words) {
		messages = append(messages, fmt.Sprintf(layout, word))
	}
	return messages
}

func TestFormsAreMergedWhereEnoughDiffer(t *testing.T) {
	for _, c := range []struct {
		layout, words string
		want          string // empty if each stays as it is
	}{
		{"user %s has left", "ann bob eve kim", "user <*> has left"},
		{"user %s has left", "ann bob eve", ""},
		{"user %s has left", "ann guest7", "user <*> has left"},
		{"cannot read %s now", "a.txt b.txt", "cannot read <*> now"},
		{"there is no table named 'old %s' here", "cart,x user", "there is no table named '<*>' here"},
		{"the icon is now '%s'", "Active Inactive", ""},
		{"the machine has %s", "started stopped paused resumed crashed", ""},
		{"caught a %s here", "java.io.IOException java.sql.SQLException", ""},
		{"%s", "ready busy idle full empty", ""},
	} {
		messages := filled(c.layout, c.words)
		want := messages
		if c.want != "" {
			want = slices.Repeat([]string{c.want}, len(messages))
		}
		if got := templatesOf(messages); !slices.Equal(got, want) {
			t.Errorf("%q give %q, want %q", messages, got, want)
		}
	}
}

func TestTemplatesDependOnlyOnTheSetOfForms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := strings.Fields("ann bob eve kim a.txt b.txt (to) (x) 7 KB failed")
	messages := make([]string, 400)
	for i := range messages {
		for range 3 + random.IntN(2) {
			messages[i] += words[random.IntN(len(words))] + " "
		}
	}
	want := templatesOf(messages)
	if merged := len(slices.Compact(slices.Sorted(slices.Values(want)))); merged > 300 || merged < 20 {
		t.Fatalf("%d templates show little", merged)
	}
	order := append(random.Perm(len(messages)), random.Perm(len(messages)/2)...)
	var mixed []string
	for _, i := range order {
		mixed = append(mixed, messages[i])
	}
	for at, got := range templatesOf(mixed) {
		if got != want[order[at]] {
			t.Fatalf("%q gives %q, and in another order %q", mixed[at], want[order[at]], got)
		}
	}
}

// FuzzTemplates checks that a template is one line of the message's own text, in its order.
func FuzzTemplates(f *testing.F) {
	f.Add("user ann (a.b) x=1\nuser bob (c d) x=\nGET /a/7?b HTTP/1.1\n'a' ..\x01")
	f.Fuzz(func(t *testing.T, text string) {
		messages := strings.Split(text, "\n")
		var forms [][]byte
		for _, message := range messages {
			forms = append(forms, Append(nil, Message([]byte(message), []byte(message))))
		}
		NewMerger().Merge(forms)
		for i, form := range forms {
			rest := []byte(messages[i])
			for part := range bytes.FieldsFuncSeq(form, func(r rune) bool { return r == variable || r == ' ' }) {
				var found bool
				_, rest, found = bytes.Cut(rest, part)
				if !found || slices.Min(part) < ' ' {
					t.Fatalf("%q has the template %q", messages[i], form)
				}
			}
		}
	})
}
