//go:build linux && !amd64 && !arm64

package fsys

// sysFstatat is zero where the call is left to package unix, as each architecture makes it in its own way.
const sysFstatat = 0
