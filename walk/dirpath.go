package walk

// A dirPath is the path of a directory. It shares its start with that of its parent, so the
// jobs that wait in a deep tree do not each hold a long string. Nil is the working directory.
type dirPath struct {
	parent *dirPath
	name   string // without a final slash
	length int    // of the whole path, with one
}

func (p *dirPath) child(name string) *dirPath {
	return &dirPath{parent: p, name: name, length: p.len() + len(name) + 1}
}

func (p *dirPath) len() int {
	if p == nil {
		return 0
	}
	return p.length
}

// prefix returns what goes before the name of an entry. It reuses the memory of buf.
func (p *dirPath) prefix(buf []byte) []byte {
	buf = append(buf[:0], make([]byte, p.len())...)
	for ; p != nil; p = p.parent {
		copy(buf[p.parent.len():], p.name)
		buf[p.length-1] = '/'
	}
	return buf
}
