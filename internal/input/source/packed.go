package source

import (
	"time"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/wire"
	"github.com/sgrep/sgrep/walk"
)

// A packedKind is the first byte of a packed root.
type packedKind byte

const (
	namedPath packedKind = iota
	foundPath
	namedStored
	foundStored
	heldRoot
)

// A rootPacker turns the entries of a walk into bytes that can be sorted on a disk, and those into roots.
type rootPacker struct {
	held []Root // those that are more than data, of which there are as few as operands
}

// pack takes an entry, and the root that it comes from unless it is a path.
func (p *rootPacker) pack(entry *walk.Entry, root *Root) []byte {
	switch {
	case root == nil && entry.Root:
		return append([]byte{byte(namedPath)}, entry.Path...)
	case root == nil:
		return append([]byte{byte(foundPath)}, entry.Path...)
	case root.stored == nil || root.stored.Err != nil:
		p.held = append(p.held, *root)
		return wire.AppendCount([]byte{byte(heldRoot)}, int64(len(p.held)-1))
	}
	file, kind := root.stored, namedStored
	if file.Found {
		kind = foundStored
	}
	packed := wire.AppendWord([]byte{byte(kind)}, uint64(file.Size))
	packed = wire.AppendWord(packed, uint64(file.Changed.UnixNano()))
	for _, text := range []string{file.Version, string(file.UnlessArchive), file.Name} {
		packed = wire.AppendText(packed, text)
	}
	return packed
}

func (p *rootPacker) unpack(packed []byte) Root {
	var r wire.Reader
	r.Reset(packed[1:])
	switch kind := packedKind(packed[0]); kind {
	case namedPath, foundPath:
		return Root{Name: string(r.Rest()), found: kind == foundPath}
	case heldRoot:
		return p.held[r.Word()]
	default:
		file := &StoredFile{Found: kind == foundStored}
		file.Size = int64(r.Word())
		file.Changed = time.Unix(0, int64(r.Word()))
		file.Version = string(r.Text())
		file.UnlessArchive = filefilter.Reason(r.Text())
		file.Name = string(r.Text())
		return storedRoot(file)
	}
}
