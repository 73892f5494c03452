package rg

import (
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

type shortText string

func (t shortText) From(pos int64) []byte { return []byte(t[pos:]) }

// The bars are where the rules of Unicode's annex 29 break. Bytes that are not UTF-8 are cut as its chapter 3 advises.
func TestClustersEndWhereUnicodeSays(t *testing.T) {
	for _, parted := range []string{
		"a|b|\r\n|\r|\t|\u0301|c",
		"e\u0301\u0323|x|\u200b|\u0301",
		"🇩🇪|🇫🇷|🇮",
		"👩\u200d🔬|👍🏽|a\u200d|🔬",
		"\u1112\u1161\u11ab|\ud558\u11ab|\ud55c|\u1161|\u1112\ud558",
		"\u0915\u093f|\u0e19\u0e33",
		"\u0600\u0661|\u0600|\n",
		"\xff|\xe2\x82|a|\xf0\x9f\x91",
	} {
		text, end := shortText(strings.ReplaceAll(parted, "|", "")), 0
		for i, cluster := range strings.Split(parted, "|") {
			end += len(cluster)
			if got := endOfClusters(text, search.Span{End: int64(len(text))}, int64(i+1)); got != int64(end) {
				t.Errorf("%+q: cluster %d ends at %d, want %d", parted, i+1, got, end)
			}
		}
	}
}
