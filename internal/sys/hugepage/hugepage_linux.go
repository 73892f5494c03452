//go:build amd64 || arm64

package hugepage

import "syscall"

const (
	madvCollapse = 25 // since Linux 6.1

	settingFile = "/sys/kernel/mm/transparent_hugepage/enabled"
)

// available reads the system's setting, because MADV_COLLAPSE disregards it.
func available() bool {
	if debug, _ := syscall.Getenv("GODEBUG"); disables(debug) {
		return false
	}
	if syscall.Getpagesize() != 4<<10 {
		return false // the huge pages are of another size
	}
	fd, err := syscall.Open(settingFile, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer syscall.Close(fd)
	var buffer [64]byte
	n, err := syscall.Read(fd, buffer[:])
	return err == nil && allows(buffer[:n])
}

// disables reports whether a value of GODEBUG keeps the heap off huge pages. As in the runtime,
// the last setting counts. Package strings would be initialised too late to be used here.
func disables(debug string) (disabled bool) {
	start := 0
	for end := range len(debug) + 1 {
		if end < len(debug) && debug[end] != ',' {
			continue
		}
		switch debug[start:end] {
		case "disablethp=0":
			disabled = false
		case "disablethp=1":
			disabled = true
		}
		start = end + 1
	}
	return disabled
}

// allows takes the list of choices, in which brackets mark the one in force.
func allows(setting []byte) bool {
	const never = "[never]"
	for i, c := range setting {
		if c == '[' {
			return string(setting[i:min(i+len(never), len(setting))]) != never
		}
	}
	return false
}

// prefer has untouched memory come as huge pages. A failure changes only the speed.
func prefer(start, length uintptr) {
	end := (start + length + heapStep - 1) &^ (heapStep - 1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}

// collapse turns memory that has been touched into a huge page.
func collapse(page uintptr) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, page, size, madvCollapse)
}
