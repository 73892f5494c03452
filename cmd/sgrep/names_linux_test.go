package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
)

// pick runs sgrep-fzf in a directory, and presses Enter once the screen shows a text. It returns
// all that was shown, and the arguments of the editor.
func pick(t *testing.T, dir, awaited string, args ...string) (shown string, edited []string) {
	t.Helper()
	script, err := filepath.Abs("../../packaging/sgrep-fzf")
	if err != nil {
		t.Fatal(err)
	}
	scratch := t.TempDir()
	editor, record := filepath.Join(scratch, "editor"), filepath.Join(scratch, "record")
	writeFile(t, editor, `printf '%s\0' "$@" >"$RECORD"`)
	cmd := command(t, "sh", append([]string{script}, args...)...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Env, "VISUAL=sh "+editor, "RECORD="+record)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 200})
	if err != nil {
		t.Skipf("no terminal: %v", err)
	}
	defer terminal.Close()
	var screen bytes.Buffer
	for piece := make([]byte, 4096); !strings.Contains(screen.String(), awaited); {
		n, err := terminal.Read(piece)
		if err != nil {
			t.Fatalf("%q was not shown: %v, after %q", awaited, err, screen.String())
		}
		screen.Write(piece[:n])
	}
	_, _ = io.WriteString(terminal, "\r")
	shown = screen.String() + restOf(terminal, cmd)
	arguments, _ := os.ReadFile(record) // it is missing if the editor did not run
	return shown, strings.FieldsFunc(string(arguments), func(r rune) bool { return r == 0 })
}

func TestPickerOpensAFileOfAnyName(t *testing.T) {
	needs(t, "fzf")
	for _, c := range []struct{ name, opened, listed string }{
		{name: "a\tb:1:\x1b[31m\r\n7\n", listed: `a\x09b:1:\x1b[31m\x0d\x0a7\x0a`},
		{name: "+x 'é' $y \\c%41#3{q}\xff\u202e ", opened: "./", listed: `\xe2\x80\xae`},
		{name: "-", opened: "./", listed: ":"},
	} {
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, c.name), "previewed\nhit\n")
		shown, edited := pick(t, dir, "previewed", "hit")
		if want := c.opened + c.name; len(edited) != 2 || edited[0] != "+2" || edited[1] != want {
			t.Errorf("the editor got %q, want +2 and %q", edited, want)
		}
		if !strings.Contains(shown, c.listed) {
			t.Errorf("%q is not listed as %s", c.name, c.listed)
		}
	}
}

func TestPickerPassesItsArgumentsOnAsTheyAre(t *testing.T) {
	needs(t, "fzf")
	const operand = "it's {q} {}\n"
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, operand, "f"), "previewed\nhit\n")
	if _, edited := pick(t, dir, "previewed", "hit|miss", "-E", operand); len(edited) != 2 || edited[1] != operand+"/f" {
		t.Errorf("the editor got %q", edited)
	}
	if _, edited := pick(t, dir, "directory", "hit", "1\tmissing"); len(edited) > 0 {
		t.Errorf("for a message, the editor got %q", edited)
	}
}

func TestATerminalIsShownTheControlsOfDirectionInNamesAndValues(t *testing.T) {
	const (
		line    = "v=a\u202eb \u200fשלום\n"
		escaped = `a\xe2\x80\xaeb`
	)
	for args, want := range map[string]string{
		"v":                     line,
		"-l --label=a\u202eb v": escaped + "\n",
		"v a\u2067b":            `sgrep: a\xe2\x81\xa7b: `,
		"--fields=v v":          escaped + "\n",
		"--fields=v --top v":    escaped + " ",
	} {
		cmd := command(t, "sgrep", append(strings.Fields(args), "--color=never")...)
		cmd.Stdin = strings.NewReader(line)
		if got := restOf(startOnTerminal(t, cmd), cmd); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", args, got, want)
		}
	}
}
