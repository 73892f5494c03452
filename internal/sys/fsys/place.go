package fsys

// A Place is a name in an open directory.
type Place struct {
	Dir   Dir
	Name  string
	Links Links
}

// Placed is for a public type to embed. Other packages of this module can then reach the type's
// Place through [PlaceOf], although it exports no field or method for that.
type Placed struct{ at Place }

func (p *Placed) place() *Place { return &p.at }

// A PlacedFile is a pointer to a type that embeds [Placed], such as an entry of a walk.
type PlacedFile interface{ place() *Place }

// PlaceOf returns where a file is.
func PlaceOf(file PlacedFile) *Place { return file.place() }

// StatusOf describes a file without opening it. That takes one system call.
func StatusOf(file PlacedFile) (Status, error) {
	at := file.place()
	return at.Dir.Status(at.Name, at.Links)
}
