package cli

import (
	"os"
	"path/filepath"
)

// indexVariable names the directory of the index.
const indexVariable = "SGREP_INDEX"

// indexOptions are the settings about the index.
type indexOptions struct{ update, drop, ignore bool }

func indexFlags() []flag {
	return []flag{
		{
			long: "update-index", own: true, generation: 3,
			help:  "search nothing, and index what is new in each FILE or DIR",
			apply: do(func(s *settings) { s.index.update = true }),
		},
		{
			long: "drop-index", own: true, generation: 3,
			help:  "search nothing, and remove the index of each FILE or DIR",
			apply: do(func(s *settings) { s.index.drop = true }),
		},
		{
			long: "no-index", own: true, generation: 3,
			help:  "read all of each file, though the index could rule out some",
			apply: do(func(s *settings) { s.index.ignore = true }),
		},
	}
}

// indexDir returns the directory of the index, or nothing if the environment does not tell. It makes no system call.
func indexDir() string {
	if dir := os.Getenv(indexVariable); dir != "" {
		return dir
	}
	if cache, err := os.UserCacheDir(); err == nil {
		return filepath.Join(cache, "sgrep", "index")
	}
	return ""
}

// searchedIndex returns the directory of the index that a search by the program with the given name uses, or nothing.
func (o *indexOptions) searchedIndex(name string) string {
	if o.ignore || standsInForGrep(name) {
		return ""
	}
	return indexDir()
}
