package source

import (
	"encoding/binary"
	"time"

	"github.com/sgrep/sgrep/internal/input/filefilter"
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
		return binary.AppendVarint([]byte{byte(heldRoot)}, int64(len(p.held)-1))
	}
	file, kind := root.stored, namedStored
	if file.Found {
		kind = foundStored
	}
	packed := binary.AppendVarint([]byte{byte(kind)}, file.Size)
	packed = binary.AppendVarint(packed, file.Changed.UnixNano())
	for _, text := range []string{file.Version, string(file.UnlessArchive), file.Name} {
		packed = append(binary.AppendVarint(packed, int64(len(text))), text...)
	}
	return packed
}

func (p *rootPacker) unpack(packed []byte) Root {
	kind, rest := packedKind(packed[0]), packed[1:]
	number := func() int64 {
		n, size := binary.Varint(rest)
		rest = rest[size:]
		return n
	}
	text := func() string {
		length := number()
		cut := rest[:length]
		rest = rest[length:]
		return string(cut)
	}
	switch kind {
	case namedPath, foundPath:
		return Root{Name: string(rest), found: kind == foundPath}
	case heldRoot:
		return p.held[number()]
	default:
		file := &StoredFile{Found: kind == foundStored}
		file.Size = number()
		file.Changed = time.Unix(0, number())
		file.Version = text()
		file.UnlessArchive = filefilter.Reason(text())
		file.Name = text()
		return storedRoot(file)
	}
}
