package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/walk"
)

// A Path is that of a file or a directory.
type Path string

// Info implements [Source].
func (p Path) Info() Info { return Info{Name: string(p), IsPath: true} }

// AddTo implements [Source]. Beside followed files, a FIFO is read at once, as they never end.
func (p Path) AddTo(l *Listing) {
	switch name := string(p); {
	case l.opts.Follows(name):
		l.followed = append(l.followed, name)
	case l.opts.Follow == FollowNothing || !isFIFO(name):
		l.roots = append(l.roots, Root{Name: name})
	case l.filter.Keep(walk.Candidate{Name: name, Type: fs.ModeNamedPipe}):
		l.addLive(p.readFIFO)
	}
}

func isFIFO(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().Type() == fs.ModeNamedPipe
}

func (p Path) readFIFO(host *Host) {
	name := string(p)
	switch file, err := OpenUntil(host.Ending, func() (*os.File, error) { return os.Open(name) }); {
	case errors.Is(err, ErrNoWriter):
		host.Search(&input.Input{ReadCloser: io.NopCloser(strings.NewReader("")), Name: name, Operand: true})
	case err != nil:
		host.Trouble(name, err)
	default:
		defer file.Close()
		readPipe(host, name, file)
	}
}
