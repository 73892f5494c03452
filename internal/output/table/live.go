package table

import "github.com/sgrep/sgrep/internal/output"

// A LivePrinter is a printer that knows whether its drawing is still of the present result.
type LivePrinter struct {
	*Printer
	version int64 // of the result that is on the screen; zero if none is
}

// NewLivePrinter takes the arguments of [NewPrinter].
func NewLivePrinter(console output.Console, screen *Screen, format *output.Format) LivePrinter {
	return LivePrinter{Printer: NewPrinter(console, screen, format)}
}

// Report has the table drawn again, as a message takes it away.
func (p *LivePrinter) Report(m output.Message) {
	p.version = 0
	p.Printer.Report(m)
}

// Refresh calls draw unless a version of the result is on the screen already. Version zero is the empty result.
func (p *LivePrinter) Refresh(version int64, draw func() error) error {
	if p.version == version {
		return nil
	}
	p.version = version
	return draw()
}
