package fsys

import (
	"bytes"
	"encoding/binary"
	"io/fs"
	"math"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A Lister lists directories. It keeps its buffer from one to the next.
type Lister struct{ records []byte }

// The layout of a record that getdents64 returns.
const (
	recordNext   = 8 // the position of the next record
	recordLength = 16
	recordType   = 18
	recordName   = 19
)

// endPosition is the position that ext4 gives for the end of a directory. That saves the call that finds nothing more.
const endPosition = math.MaxInt64

// List calls yield with each entry of d but . and .., in no particular order, until that reports
// false. The name is valid only during the call.
func (l *Lister) List(d Dir, yield func(name []byte, kind fs.FileMode) bool) error {
	if l.records == nil {
		l.records = make([]byte, 32<<10)
	}
	for position := uint64(0); position != endPosition || !d.local; {
		n, err := d.readRecords(l.records)
		if n <= 0 && !isInterrupt(err) {
			return err
		}
		for rest := l.records[:max(n, 0)]; len(rest) > 0; rest = rest[binary.NativeEndian.Uint16(rest[recordLength:]):] {
			position = binary.NativeEndian.Uint64(rest[recordNext:])
			name := rest[recordName:]
			name = name[:bytes.IndexByte(name, 0)]
			kind := typeOf(uint32(rest[recordType]) << 12) // DT_REG is S_IFREG>>12, and so on
			if string(name) != "." && string(name) != ".." && !yield(name, kind) {
				return nil
			}
		}
	}
	return nil
}

func (d Dir) readRecords(buf []byte) (int, error) {
	if d.isQuick() {
		return syscallResult(syscall.RawSyscall6(unix.SYS_GETDENTS64, uintptr(d.fd), uintptr(unsafe.Pointer(&buf[0])), uintptr(len(buf)), 0, 0, 0))
	}
	return unix.Getdents(d.fd, buf)
}
