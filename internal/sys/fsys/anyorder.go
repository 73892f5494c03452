package fsys

// AnyOrder is for a filter of a walk to embed, which only those of this module can. It frees the walk
// of two promises that others have:
//
//   - The filter, and those that it gives, are called from several goroutines at once. Only that a
//     directory is kept and entered before its entries are asked about is certain of the order.
//   - The bytes of a candidate's name are used again after the call.
//
// In return, directories are listed, filtered and sorted on all threads.
type AnyOrder struct{}

func (AnyOrder) takesAnyOrder() {}

// TakesAnyOrder reports whether a filter embeds [AnyOrder].
func TakesAnyOrder(filter any) bool {
	_, ok := filter.(interface{ takesAnyOrder() })
	return ok
}
