//go:build !purego

package gunzip

import (
	"golang.org/x/sys/cpu"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// hasAssembly reports whether the processor has AVX2 and BMI, and may use them.
func hasAssembly() bool { return cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && vector.Level() != "portable" }

// inflateFast is the best form of inflatePortable for this processor.
func (f *inflater) inflateFast() (ok bool) {
	if !hasAssembly() {
		return f.inflatePortable()
	}
	// The assembly has no other bounds checks than these, its two limits, and start.
	_ = f.in[f.pos:]
	_ = f.window[f.start:f.end]
	_ = f.window[f.limit+minRoom-1]
	return inflateBMI2(f)
}

//go:noescape
func inflateBMI2(f *inflater) (ok bool)
