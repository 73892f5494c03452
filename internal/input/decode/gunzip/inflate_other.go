//go:build !amd64 || purego

package gunzip

func (f *inflater) inflateFast() (ok bool) { return f.inflatePortable() }
