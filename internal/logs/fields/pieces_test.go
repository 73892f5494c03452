package fields

import (
	"encoding/json"
	"strings"
	"testing"
)

func textInPieces(v Value) string {
	var (
		text   strings.Builder
		buffer []byte
	)
	for piece := range v.Pieces(&buffer) {
		text.Write(piece)
	}
	return text.String()
}

// Each byte of the escapes comes to lie at the end of a piece.
func TestPiecesAgainstEncodingJSON(t *testing.T) {
	const escapes = `\n\\\"é\u00e9\ud83d\ude00\\n`
	for short := range len(escapes) + 2 {
		raw := strings.Repeat("a", PieceSize-short) + escapes + strings.Repeat("b", PieceSize) + escapes
		var want string
		if err := json.Unmarshal([]byte(`"`+raw+`"`), &want); err != nil {
			t.Fatal(err)
		}
		if textInPieces(Escaped(String, []byte(raw))) != want {
			t.Errorf("wrong text with escapes from %d bytes before the end of a piece", short)
		}
	}
}

func TestPiecesKeepNamesOfWindows(t *testing.T) {
	for short := range 8 {
		raw := strings.Repeat("a", PieceSize-short) + `CORP\admin` + strings.Repeat("b", PieceSize) + `\v`
		if textInPieces(Escaped(String, []byte(raw))) != raw {
			t.Errorf("wrong text with a name from %d bytes before the end of a piece", short)
		}
	}
}
