//go:build !amd64 || purego

package gunzip

import "hash/crc32"

func (f *inflater) inflateFast() (ok bool) { return f.inflatePortable() }

type checksummer struct{}

func (checksummer) update(crc uint32, text []byte) uint32 {
	return crc32.Update(crc, crc32.IEEETable, text)
}
