package decode

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

func TestWhatCompressMakes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for _, width := range []string{"10", "12", "16"} {
		for _, text := range [][]byte{nil, []byte("x"), bytes.Repeat([]byte("a"), 1<<20), mixedText(random, 900), mixedText(random, 1<<20)} {
			data := compressWith(t, "compress -f -b"+width, text)
			for _, pace := range []input.Pace{input.Ready, input.Live} {
				if got, err := decoded(iotest.HalfReader(bytes.NewReader(data)), pace); got != string(text) || err != nil {
					t.Errorf("%s bits, pace %d: %d of %d bytes, error %v", width, pace, len(got), len(text), err)
				}
			}
		}
	}
}

// machineCode is noise that is rich in the bytes that the filters of xz look for.
func machineCode(random *rand.Rand, size int) []byte {
	const telling = "\x00\x00\x00\xff\xff\xe8\xe8\xe9\xeb\x48\x01\x40\x7f\xc0\xf0\xf8\x94\x90\x10\x16\xa0\x50\xef\x17\x97\x31\x03"
	code := make([]byte, size)
	for i := range code {
		code[i] = byte(random.Uint32())
		if random.IntN(3) > 0 {
			code[i] = telling[random.IntN(len(telling))]
		}
	}
	return append([]byte("code\n"), code...)
}

func TestTheFiltersOfXZ(t *testing.T) {
	code := machineCode(rand.New(rand.NewPCG(6, 0)), 300_001)
	for _, filters := range []string{
		"--x86", "--x86=start=4099", "--powerpc", "--ia64", "--arm", "--armthumb", "--sparc", "--arm64", "--riscv",
		"--delta", "--delta=dist=256", "--x86 --delta=dist=3 --armthumb", "--x86 -T2 --block-size=70001",
	} {
		t.Run(filters, func(t *testing.T) {
			option, _, _ := strings.Cut(strings.Fields(filters)[0], "=")
			if help := compressWith(t, "xz --long-help", nil); !bytes.Contains(help, []byte(option)) {
				t.Skip("this xz does not have it")
			}
			data := compressWith(t, "xz "+filters+" --lzma2=preset=0", code)
			if got, err := decoded(bytes.NewReader(data), input.Ready); got != string(code) || err != nil {
				t.Errorf("%d of %d bytes, error %v", len(got), len(code), err)
			}
		})
	}
}

func TestCutLZMAGivesNearlyAllThatItHas(t *testing.T) {
	text := sample(2000)
	for _, producer := range []string{"xz", "xz --x86 --lzma2", "xz --format=lzma", "lzip"} {
		data := compressWith(t, producer, []byte(text))
		got, err := decoded(bytes.NewReader(data[:len(data)*9/10]), input.Ready)
		if !errors.Is(err, unpack.ErrCutShort) || !strings.HasPrefix(text, got) || len(got) < len(text)*8/10 {
			t.Errorf("%s: %d of %d bytes, error %v", producer, len(got), len(text), err)
		}
	}
}

func TestWhatFollowsCompressedData(t *testing.T) {
	const (
		text      = "some text\n"
		skippable = "\x5e\x2a\x4d\x18\x03\x00\x00\x00abc"
	)
	all := packed(t, text)
	for name, data := range all {
		lenient := slices.Contains([]string{"gzip", "bzip2", "lz4"}, name) // as their own programs are
		for _, c := range []struct {
			before, after, want string
			other               bool
		}{
			{after: "\x00", want: text},
			{after: strings.Repeat("\x00", 70_001), want: text},
			{after: "\x00\x00\x00" + string(all["zstd"]) + string(all["gzip"]) + string(data), want: strings.Repeat(text, 4)},
			{before: skippable + skippable, after: skippable, want: text},
			{after: "x", want: text, other: true},
			{after: "\x00\x00and a line of text\n", want: text, other: true},
		} {
			whole := c.before + string(data) + c.after
			for pace, r := range map[input.Pace]io.Reader{input.Ready: strings.NewReader(whole), input.Live: iotest.HalfReader(strings.NewReader(whole))} {
				content, err := everything.Open(&input.Input{ReadCloser: io.NopCloser(r), Pace: pace})
				if err != nil {
					t.Fatal(err)
				}
				got, err := io.ReadAll(content)
				refused := errors.Is(err, unpack.ErrTrailing)
				if string(got) != c.want || err != nil && !refused || refused != (c.other && !lenient) || content.Trailing() != (c.other && lenient) {
					t.Errorf("%s and %.20q: got %q, error %v, trailing %t", name, c.after, got, err, content.Trailing())
				}
				content.Close()
			}
		}
		if got, err := decoded(bytes.NewReader(append(data, data[:2]...)), input.Ready); got != text || !errors.Is(err, unpack.ErrCutShort) {
			t.Errorf("%s, cut in a second mark: got %q, error %v", name, got, err)
		}
	}
}

func TestFormatsThatCannotBeReadAreNamed(t *testing.T) {
	for name, data := range map[string]string{ // as the formats' own programs start a file
		"lzop":                 "\x89LZO\x00\r\n\x1a\n\x10\x40",
		"Snappy":               "\xff\x06\x00\x00sNaPpY\x01",
		"Hadoop's Snappy":      "\x00\x00\x00\x06\x00\x00\x00\x08\x06\x14hello\n",
		"lrzip":                "LRZI\x00\x06hd\x04\x00\x00\x00",
		"rzip":                 "RZIP\x02\x01\x00\x04dh\x00\x00",
		"ZPAQ":                 "7kSt\xa0\x31\x83\xd3\x8c\xb2\x28\xb0",
		"Microsoft's compress": "SZDD\x88\xf0\x27\x33A\x00hd",
	} {
		if _, err := decoded(strings.NewReader(data), input.Ready); !errors.Is(err, unpack.ErrCompressed) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}
