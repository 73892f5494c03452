package network

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// A scriptedSender sends its pieces one at a time. An empty one is a long silence.
type scriptedSender struct{ pieces []string }

func (s *scriptedSender) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		n, err = s.readWithin(p, 0)
	}
	return n, err
}

func (s *scriptedSender) readWithin(p []byte, _ time.Duration) (int, error) {
	if len(s.pieces) == 0 {
		return 0, io.EOF
	}
	n := copy(p, s.pieces[0])
	s.pieces[0] = s.pieces[0][n:]
	if s.pieces[0] == "" {
		s.pieces = s.pieces[1:]
	}
	return n, nil
}

func (s *scriptedSender) Close() error { return nil }

func linesOf(pieces ...string) *syslogReader {
	return &syslogReader{source: &scriptedSender{pieces}, LineEnder: input.LineEnder{Terminator: '\n'}}
}

func cutUp(random *rand.Rand, text string) (pieces []string) {
	for text != "" {
		size := 1 + random.IntN(min(len(text), 1<<random.IntN(14)))
		pieces = append(pieces, text[:size])
		text = text[size:]
	}
	return pieces
}

func TestFramedMessagesBecomeLines(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var sent, want strings.Builder
		for i := range 1 + random.IntN(5) {
			message := fmt.Sprintf("<%d>1 ", random.IntN(192))
			for range random.IntN(1 << random.IntN(13)) {
				message += []string{"word ", "12 <3>", "\n"}[random.IntN(3)]
			}
			if i > 1 && random.IntN(5) == 0 {
				message = "<13>with no length\n"
				sent.WriteString(message)
			} else {
				fmt.Fprintf(&sent, "%d %s%s", len(message), message, []string{"", "", "\n"}[random.IntN(3)])
			}
			want.WriteString(strings.TrimSuffix(message, "\n") + "\n")
		}
		if got, err := io.ReadAll(linesOf(cutUp(random, sent.String())...)); string(got) != want.String() || err != nil {
			t.Fatalf("%.200q: got %.200q, %v", sent.String(), got, err)
		}
	}
}

func TestPlainLinesThatStartWithANumberAreLeftAlone(t *testing.T) {
	for _, pieces := range [][]string{
		{"404 not found\n5 <13>x"},
		{"12", "", " <13>12345678"},
		{"5 <3> apples\n"},
		{"200 <13> is a short line\n"},
		{"30 <13> is a line\n", "", "and here is the next one\n"},
		{"30 <13> is a line\nand here is the next one\n"},
		{"99999 <13> is a line\n" + strings.Repeat("and so is this\n", 9999)},
		{"05 <13>x"},
		{"404 <12> not found", "", "\n"},
	} {
		want := strings.Join(pieces, "")
		if got, err := io.ReadAll(linesOf(pieces...)); string(got) != want || err != nil {
			t.Errorf("%.50q: got %.50q, %v", want, got, err)
		}
	}
}

func TestFramedMessageShowsAtOnceAndACutOneIsAnError(t *testing.T) {
	r := linesOf("9 <13>hello", "9 <13>he")
	line := make([]byte, 100)
	if n, _ := r.Read(line); string(line[:n]) != "<13>hello\n" {
		t.Errorf("got %q first", line[:n])
	}
	if rest, err := io.ReadAll(r); string(rest) != "<13>he" || !errors.Is(err, errCutMessage) {
		t.Errorf("got %q, %v", rest, err)
	}
}

// FuzzSyslog checks that nothing is lost but lengths and line ends.
func FuzzSyslog(f *testing.F) {
	f.Add("9 <13>hello10 <13>a\nb cd\n<1>x\n", uint64(0))
	f.Fuzz(func(t *testing.T, sent string, seed uint64) {
		got, _ := io.ReadAll(linesOf(cutUp(rand.New(rand.NewPCG(seed, 0)), sent)...))
		kept := strings.NewReplacer(" ", "", "\r", "", "\n", "", "0", "", "1", "", "2", "", "3", "", "4", "", "5", "", "6", "", "7", "", "8", "", "9", "")
		if kept.Replace(string(got)) != kept.Replace(sent) {
			t.Errorf("got %q", got)
		}
	})
}
