package fsys

import "io/fs"

// A Status is what the system says of a file. Unlike an [fs.FileInfo], it costs no allocation.
type Status struct {
	Device, Inode uint64 // zero on a system that does not tell
	Size          int64

	// Modified is when the content last changed, and Changed when anything of the file did.
	// Both are nanoseconds since 1970. Changed is zero on a system that does not tell.
	Modified, Changed int64

	Mode         fs.FileMode // the type and permission bits
	Owner, Group uint32
}

// ID returns the identity of the file.
func (s Status) ID() ID { return ID{device: s.Device, inode: s.Inode} }
