package decode

import (
	"encoding/binary"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/klauspost/compress/snappy"
	"github.com/pierrec/lz4/v4"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

func hadoopBlock(textSize int, chunk []byte) []byte {
	block := binary.BigEndian.AppendUint32(nil, uint32(textSize))
	block = binary.BigEndian.AppendUint32(block, uint32(len(chunk)))
	return append(block, chunk...)
}

func TestHadoopsFormatsAreToldByTheirFirstChunk(t *testing.T) {
	const chunkSize = 200 << 10
	for _, lines := range []int{1, 30, 3000, 30_000} {
		text := []byte(sample(lines))
		first := text[:min(len(text), chunkSize)]
		asLZ4 := make([]byte, lz4.CompressBlockBound(len(first)))
		n, err := lz4.CompressBlock(first, asLZ4, nil)
		if err != nil {
			t.Fatal(err)
		}
		for name, chunk := range map[string][]byte{"Hadoop's Snappy": snappy.Encode(nil, first), "Hadoop's lz4": asLZ4[:n]} {
			_, err := decoded(strings.NewReader(string(hadoopBlock(len(text), chunk))), input.Ready)
			if err == nil || !strings.Contains(err.Error(), name) {
				t.Errorf("%s of %d lines: error %v", name, lines, err)
			}
		}
	}
}

func TestOtherDataAfterTwoSizesIsNotHadoops(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for range 20_000 {
		chunk := make([]byte, 16+random.IntN(200))
		for i := range chunk {
			chunk[i] = byte(random.IntN(256) >> random.IntN(9))
		}
		block := hadoopBlock(len(chunk)+random.IntN(400), chunk)
		if head := block[:len(block)-random.IntN(8)]; unpack.Compressed(head) {
			t.Errorf("%x is taken for compressed data", head)
		}
	}
}
