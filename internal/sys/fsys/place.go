package fsys

// A Place is a name in an open directory.
type Place struct {
	Dir   Dir
	Name  string
	Links Links
}

// Placed is for a public type to embed. Other packages of this module can then reach the type's
// Place through [PlaceOf], although it exports no field or method for that.
type Placed struct{ at *Place }

// At returns what a file embeds that is at a place.
func At(place *Place) Placed { return Placed{place} }

func (p Placed) place() *Place { return p.at }

// A PlacedFile is a type that embeds [Placed], such as an entry of a walk.
type PlacedFile interface{ place() *Place }

// PlaceOf returns where a file is. That is the zero Place for one that no walk has made.
func PlaceOf[F PlacedFile](file F) Place {
	if at := file.place(); at != nil {
		return *at
	}
	return Place{}
}

// StatusOf describes a file of a walk without opening it. That takes one system call.
func StatusOf[F PlacedFile](file F) (Status, error) {
	at := file.place()
	return at.Dir.Status(at.Name, at.Links)
}
