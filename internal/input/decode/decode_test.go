package decode

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os/exec"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

var everything = Options{Decompress: true, Threads: 2, Archives: true, Marks: true, GuessUTF16: true, SplitAtCR: true}

func decoded(r io.Reader, pace input.Pace) (string, error) {
	c, err := everything.Open(&input.Input{ReadCloser: io.NopCloser(r), Pace: pace})
	if err != nil {
		return "", err
	}
	defer c.Close()
	text, err := io.ReadAll(io.LimitReader(c, 8<<20))
	return string(text), err
}

// packed returns text in each format, as another implementation or the format's
// own writer makes it.
func packed(t testing.TB, text string) map[string][]byte {
	t.Helper()
	all := make(map[string][]byte)
	for name, open := range map[string]func(io.Writer) (io.WriteCloser, error){
		"gzip": func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
		"zstd": func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
		"xz":   func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
		"lzma": func(w io.Writer) (io.WriteCloser, error) { return lzma.NewWriter(w) },
		"lzma with a size": func(w io.Writer) (io.WriteCloser, error) {
			return lzma.WriterConfig{SizeInHeader: true, Size: int64(len(text))}.NewWriter(w)
		},
		"lzma with a size and an end mark": func(w io.Writer) (io.WriteCloser, error) {
			return lzma.WriterConfig{SizeInHeader: true, Size: int64(len(text)), EOSMarker: true}.NewWriter(w)
		},
		"lz4": func(w io.Writer) (io.WriteCloser, error) { return lz4.NewWriter(w), nil },
	} {
		var data bytes.Buffer
		w, err := open(&data)
		if err == nil {
			_, err = io.WriteString(w, text)
			err = errors.Join(err, w.Close())
		}
		all[name] = data.Bytes()
		if err != nil {
			t.Fatal(err)
		}
	}
	bzip2 := exec.Command("bzip2") // Go has no writer
	bzip2.Stdin = strings.NewReader(text)
	if data, err := bzip2.Output(); err == nil {
		all["bzip2"] = data
	}
	return all
}

func sample(lines int) string {
	var text strings.Builder
	for i := range lines {
		fmt.Fprintf(&text, "line %d: é世😀\n", i*i)
	}
	return text.String()
}

func TestEachFormatInPiecesOfAnySizeAndSeveralMembers(t *testing.T) {
	text := sample(3000)
	for name, data := range packed(t, text) {
		twice := bytes.Repeat(data, 2)
		for pace, r := range map[input.Pace]io.Reader{input.Ready: bytes.NewReader(twice), input.Live: iotest.OneByteReader(bytes.NewReader(twice))} {
			if got, err := decoded(r, pace); got != text+text || err != nil || !everything.Needed(data) {
				t.Errorf("%s, pace %d: %d of %d bytes, error %v", name, pace, len(got), 2*len(text), err)
			}
		}
	}
}

func TestReadingAheadGivesTheSameAndStopsEarlyToo(t *testing.T) {
	text, broken := sample(100_000), errors.New("broken")
	for _, wanted := range []int64{100, 1 << 30} {
		ahead := &readAhead{input: io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), direct: trial} // so that it starts at once
		ahead.sideBySide = func() bool { return false }
		got, err := io.ReadAll(io.LimitReader(ahead, wanted))
		ahead.stop()
		if ahead.filled == nil || string(got) != text[:min(wanted, int64(len(text)))] || errors.Is(err, broken) != (wanted > 100) {
			t.Errorf("%d bytes of %d wanted, error %v", len(got), wanted, err)
		}
	}
}

func TestDataCutAnywhereIsAnError(t *testing.T) {
	text := sample(40)
	for name, data := range packed(t, text) {
		for size := 14; size < len(data); size++ {
			got, err := decoded(bytes.NewReader(data[:size]), input.Ready)
			if !errors.Is(err, unpack.ErrCompressed) || !strings.HasPrefix(text, got) {
				t.Errorf("%s, cut at %d of %d: %d bytes, error %v", name, size, len(data), len(got), err)
			}
		}
		data[len(data)/2] ^= 0x55
		if _, err := decoded(bytes.NewReader(data), input.Ready); !errors.Is(err, unpack.ErrCompressed) {
			t.Errorf("%s, corrupt: error %v", name, err)
		}
	}
}

func TestReadErrorIsNotBlamedOnTheData(t *testing.T) {
	broken := errors.New("broken")
	for name, data := range packed(t, sample(40)) {
		if _, err := decoded(io.MultiReader(bytes.NewReader(data[:50]), iotest.ErrReader(broken)), input.Ready); !errors.Is(err, broken) || errors.Is(err, unpack.ErrCompressed) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestWindowPastTheLimitIsRefused(t *testing.T) {
	good := packed(t, "fine\n")["xz"]
	greedy := bytes.Clone(good)
	header := greedy[12 : 12+4*int(greedy[12])]
	header[bytes.Index(header, []byte("\x21\x01"))+2] = 31 // the filter's setting: 192 MiB
	binary.LittleEndian.PutUint32(greedy[12+len(header):], crc32.ChecksumIEEE(header))
	for name, c := range map[string]struct{ data, want string }{
		"xz":            {string(greedy), ""},
		"xz, later":     {string(good) + string(greedy), "fine\n"},
		"zstd, 256 MiB": {"\x28\xb5\x2f\xfd\x00\x90\x09\x00\x00x", ""},
	} {
		if got, err := decoded(strings.NewReader(c.data), input.Ready); got != c.want || !errors.Is(err, unpack.ErrWindow) {
			t.Errorf("%s: got %q, error %v", name, got, err)
		}
	}
}

func TestUnicodeEncodings(t *testing.T) {
	for _, text := range []string{sample(3000), "это просто текст\nбез метки порядка\n", strings.Repeat("あ", 700) + sample(100)} {
		for i, form := range []encoding.Encoding{
			unicode.UTF8BOM,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			data, _ := form.NewEncoder().String(text)
			if got, err := decoded(strings.NewReader(data), input.Ready); got != text || err != nil {
				t.Errorf("%v: got %.30q, error %v", form, got, err)
			}
			if got, _ := decoded(iotest.OneByteReader(strings.NewReader(data)), input.Live); i < 5 && got != text {
				t.Errorf("%v, a byte at a time: got %.30q", form, got)
			}
		}
	}
}

func TestWhatOnlyLooksEncodedIsLeftAlone(t *testing.T) {
	for _, data := range []string{"", "BZh9 is text", "a\x00b\x00", "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "name\x00other\x00third.txt\x00", "a\r\nb\r", "PK", "LRZI is a mark", "bvx2 and so on", "\x00\x00\x00\x06\x00\x00\x00\x08" + strings.Repeat("\x00", 99), "LZIP is a program", "a*M\x18 and so on", "\x01\x00\x00\x01" + strings.Repeat("\x00", 20)} {
		if got, err := decoded(strings.NewReader(data), input.Ready); got != data || err != nil || everything.Needed([]byte(data)) {
			t.Errorf("%q: got %q, error %v", data, got, err)
		}
	}
}

func TestLiveGuessDoesNotWaitForMore(t *testing.T) {
	r := &onceReader{t: t, text: "$ "}
	c, err := everything.Open(&input.Input{ReadCloser: io.NopCloser(r), Pace: input.Live})
	if err != nil {
		t.Fatal(err)
	}
	if n, _ := c.Read(make([]byte, 100)); n != 2 {
		t.Errorf("read %d bytes", n)
	}
}

type onceReader struct {
	t    *testing.T
	text string
}

func (r *onceReader) Read(p []byte) (n int, _ error) {
	if r.text == "" {
		r.t.Fatal("a second read")
	}
	n = copy(p, r.text)
	r.text = ""
	return n, nil
}

// FuzzOpen checks that the quick look at a file agrees with opening it, and that
// nothing makes a decoder panic.
func FuzzOpen(f *testing.F) {
	for _, data := range packed(f, "a\rb\n") {
		f.Add(data)
	}
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Add([]byte("PK\x03\x04"))
	f.Add([]byte("\x1f\x9d\x90a\x02\x0a\x54\x00"))
	f.Add([]byte("LZIP\x01\x0c\x00\x30\xc1\xfb\xff\xff\xff\xe0\x00\x00\x00"))
	f.Add([]byte("P*M\x18\x01\x00\x00\x00x\x02\x21\x4c\x18\x02\x00\x00\x00\x10a"))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := decoded(bytes.NewReader(data), input.Ready)
		if !everything.Needed(data) && (got != string(data) || err != nil) {
			t.Errorf("%q is plain, and became %q, %v", data, got, err)
		}
	})
}
