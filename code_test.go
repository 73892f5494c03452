package sgrep_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/sgrep/sgrep"
)

func ExampleOptions_showFunction() {
	const source = "class Cart:\n    def add(self):\n        pass\n    size = 0\n"
	searcher, _ := sgrep.New([]string{"size"}, sgrep.Options{ShowFunction: true})
	for m, err := range searcher.Matches(context.Background(), sgrep.Reader("cart.py", strings.NewReader(source))) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d %t %s\n", m.Number, m.Function, m.Text)
	}
	// Output:
	// 1 true class Cart:
	// 4 false     size = 0
}

func TestPrintAPatch(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("list", []byte("a\nb\nc\nd\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	searcher, err := sgrep.New([]string{"c"}, sgrep.Options{Before: 1})
	if err != nil {
		t.Fatal(err)
	}
	var patch strings.Builder
	_, err = searcher.Print(t.Context(), &patch, sgrep.Format{Style: sgrep.Patch, Replace: new("x")}, sgrep.Path("list"), sgrep.Reader("text", strings.NewReader("c\n")))
	if want := "--- a/list\n+++ b/list\n@@ -2,3 +2,3 @@\n b\n-c\n+x\n d\n"; patch.String() != want {
		t.Errorf("got %q, want %q", patch.String(), want)
	}
	if e, ok := errors.AsType[*sgrep.InputError](err); !ok || e.Input != "text" {
		t.Errorf("a reader has no file to patch, and the error is %v", err)
	}
	if _, err := searcher.Print(t.Context(), &patch, sgrep.Format{Style: sgrep.Patch}, sgrep.Path("list")); err == nil {
		t.Error("a patch without a replacement is not refused")
	}
}
