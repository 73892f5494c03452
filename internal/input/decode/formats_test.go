package decode

import (
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

// mixedText has words, noise, runs of every length and copies of earlier parts.
func mixedText(random *rand.Rand, size int) []byte {
	text := []byte("start\n")
	for len(text) < size {
		length := 1 + random.IntN(1<<random.IntN(13))
		switch random.IntN(4) {
		case 0:
			text = append(text, sample(1+length/20)...)
		case 1:
			for range length {
				text = append(text, byte(random.Uint32()))
			}
		case 2:
			text = append(text, bytes.Repeat([]byte{byte(random.Uint32())}, length)...)
		default:
			from := random.IntN(len(text))
			text = append(text, text[from:min(from+length, len(text))]...)
		}
	}
	return text
}

// compressWith runs a command line of the format's own program.
func compressWith(t *testing.T, line string, text []byte) []byte {
	t.Helper()
	words := strings.Fields(line)
	if _, err := exec.LookPath(words[0]); err != nil {
		t.Skip(err)
	}
	command := exec.Command(words[0], words[1:]...)
	command.Stdin = bytes.NewReader(text)
	data, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func producers() []string {
	return []string{
		"bzip2 -1",
		"bzip2 -9",
		"xz -T1 -0 --check=none",
		"xz -T1 --check=crc32 --lzma2=dict=4KiB,lc=0,lp=4,pb=0",
		"xz -T1 --check=sha256 --lzma2=dict=96KiB,lc=4,lp=0,pb=4",
		"xz -T1 -1 --block-size=70001",
		"xz -T2 -1 --block-size=70001",
		"xz -T2 --lzma2=dict=4KiB,lc=1,lp=2,pb=1 --block-size=300KiB",
		"xz --format=lzma -0",
		"xz --format=lzma --lzma1=dict=4KiB,lc=0,lp=2,pb=0",
		"lzip -0 --member-size=100KiB",
		"zstd -1 --no-check",
		"zstd -3 --long=24",
		"pzstd -1 -p2", // with skippable frames
		"lz4 -B4 -BD -BX",
		"lz4 -l",
	}
}

func TestWhatTheFormatsOwnProgramsMake(t *testing.T) {
	for i, producer := range producers() {
		t.Run(producer, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(1, uint64(i)))
			noise := make([]byte, 200<<10)
			_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
			var want, data []byte
			for _, text := range [][]byte{mixedText(random, 1200<<10), nil, []byte("x"), append(noise, mixedText(random, 9000)...)} {
				want = append(want, text...)
				data = append(data, compressWith(t, producer, text)...)
			}
			for _, pace := range []input.Pace{input.Ready, input.Live} {
				if got, err := decoded(iotest.HalfReader(bytes.NewReader(data)), pace); got != string(want) || err != nil {
					t.Errorf("pace %d: %d of %d bytes, error %v", pace, len(got), len(want), err)
				}
			}
		})
	}
}

// Noise that repeats, with a change now and then, is packed as matches of one distance.
func TestXZMatchesFromTheNearestAndFarthestOfTheWindow(t *testing.T) {
	const window = 4096
	random := rand.New(rand.NewPCG(3, 0))
	var text []byte
	for margin := range 40 {
		for _, distance := range []int{1 + margin, window - margin} {
			for i := range 3 * window {
				next := byte(random.Uint32())
				if i >= distance && random.IntN(30) > 0 {
					next = text[len(text)-distance]
				}
				text = append(text, next)
			}
		}
	}
	data := compressWith(t, "xz --lzma2=dict=4KiB", text)
	if got, err := decoded(bytes.NewReader(data), input.Ready); got != string(text) || err != nil {
		t.Errorf("%d of %d bytes, error %v", len(got), len(text), err)
	}
}

func TestDataOfSeveralBlocksThatIsCutGivesItsStart(t *testing.T) {
	for _, producer := range []string{"bzip2 -1", "xz -T2 -1 --block-size=70001"} {
		random := rand.New(rand.NewPCG(2, 0))
		text := []byte(sample(20_000))
		data := compressWith(t, producer, text)
		for range 12 {
			size := len(data)/2 + random.IntN(len(data)/2)
			got, err := decoded(bytes.NewReader(data[:size]), input.Ready)
			if !errors.Is(err, unpack.ErrCompressed) || !strings.Contains(err.Error(), "ends early") || !bytes.HasPrefix(text, []byte(got)) || len(got) < len(text)/5 {
				t.Errorf("%s, cut at %d of %d: %d bytes, error %v", producer, size, len(data), len(got), err)
			}
		}
	}
}

// TestDamageIsNoticedAsByTheLibraries changes each byte after the mark in turn.
func TestDamageIsNoticedAsByTheLibraries(t *testing.T) {
	for producer, open := range map[string]func(io.Reader) (io.Reader, error){
		"bzip2":                      func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil },
		"xz -T2 -0 --block-size=600": func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) },
	} {
		random := rand.New(rand.NewPCG(3, 0))
		text := sample(70)
		good := compressWith(t, producer, []byte(text))
		for at := 10; at < len(good); at++ {
			data := bytes.Clone(good)
			data[at] ^= 1 << random.IntN(8)
			got, err := decoded(bytes.NewReader(data), input.Ready)
			theirs, theirErr := open(bytes.NewReader(data))
			if theirErr == nil {
				_, theirErr = io.Copy(io.Discard, theirs)
			}
			if err == nil && (got != text || theirErr != nil) || err != nil && !errors.Is(err, unpack.ErrCompressed) {
				t.Errorf("%s, byte %d: %d bytes and error %v; the library's is %v", producer, at, len(got), err, theirErr)
			}
		}
	}
}

func TestUTF16IsDecodedAsByTheLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	limits := []int{0x80, 0x100, 0x800, 0x10000}
	for range 400 {
		var data []byte
		order := unicode.Endianness(random.IntN(2) == 0)
		for range random.IntN(8) {
			least, span := 0, limits[random.IntN(len(limits))]
			if random.IntN(5) == 0 {
				least, span = 0xd7f0, 0x820 // surrogates, paired or not
			}
			for range random.IntN(200) {
				u := least + random.IntN(span)
				if order == unicode.BigEndian {
					u = u>>8 | u<<8
				}
				data = append(data, byte(u), byte(u>>8))
			}
		}
		data = append(data, make([]byte, random.IntN(2))...)
		want, err := unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(data)
		if err != nil {
			t.Fatal(err)
		}
		var got bytes.Buffer
		cut := random.IntN(len(data) + 1)
		text := transcode(io.MultiReader(bytes.NewReader(data[:cut]), bytes.NewReader(data[cut:])), newUTF16Decoder(order), input.Ready)
		_, err = io.CopyBuffer(struct{ io.Writer }{&got}, text, make([]byte, 1+random.IntN(1<<random.IntN(12))))
		if !bytes.Equal(got.Bytes(), want) || err != nil {
			t.Fatalf("%x:\n got %x, error %v\nwant %x", data, got.Bytes(), err, want)
		}
	}
}
