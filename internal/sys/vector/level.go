package vector

import (
	"fmt"
	"os"
)

// A tier is a set of kernels. Each processor that has one has those below it.
type tier uint8

const (
	portable tier = iota
	narrow        // AVX2 or NEON
	wide          // AVX-512
)

// capVariable is the environment variable that sets the highest level to use.
const capVariable = "SGREP_VECTOR"

var level, errCap = capped(os.Getenv(capVariable))

func capped(name string) (tier, error) {
	switch name {
	case "", "avx512":
		return best(), nil
	case "avx2", "neon":
		return min(best(), narrow), nil
	case "portable":
		return portable, nil
	}
	return best(), fmt.Errorf("%s=%s: it takes avx512, avx2, neon or portable", capVariable, name)
}

// Level names the instruction set that the kernels use.
func Level() string { return levelNames[level] }

// CapError tells what is wrong with the value of SGREP_VECTOR, which is then ignored.
func CapError() error { return errCap }
