package blocks

import (
	"runtime"
	"runtime/debug"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A Mapped is a file whose bytes can be looked at without a copy.
type Mapped struct {
	mapper fsys.Mapper
	origin int64
}

// MappedOf returns the file that a reader is on, if it can be mapped.
func MappedOf(r *Reader) (_ Mapped, ok bool) {
	mapper, ok := fsys.MapperOf(r.file)
	return Mapped{mapper: mapper, origin: r.origin}, ok
}

// Look calls look with so many bytes from an offset on, and reports whether that has run to its end. Another
// program may cut or rewrite the file meanwhile, so that look faults or fails a check of its bounds. It is then
// left where it was. A panic that had another cause comes again when the bytes are read and searched.
func (m Mapped) Look(offset int64, size int, look func([]byte)) (done bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if _, expected := cause.(runtime.Error); cause != nil && !expected {
			panic(cause)
		}
	}()
	return m.mapper.With(m.origin+offset, size, look) == nil
}

// Pays reports whether the cache holds so many bytes from an offset on in large pages, as it may for a file that
// has come from the disk. Maps were then up to 16% quicker than reads, and otherwise up to 18% slower.
func (m Mapped) Pays(offset int64, size int) bool {
	const stride = 64 << 10 // what one fault maps of small pages
	before := fsys.PageFaults()
	done := m.Look(offset, size, func(data []byte) {
		for i := 0; i < len(data); i += stride {
			CountLines(data[i:i+1], 0)
		}
	})
	return done && fsys.PageFaults()-before <= int64(8+size/stride/3)
}
