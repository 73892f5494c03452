//go:build unix

package main

// A row is one search, in GNU grep's terms.
type row struct {
	name    string
	corpus  corpus
	flags   string // letters
	pattern string // or with the flag f, the corpus to read patterns from
	plumbing
}

// gitignore is the letter for --gitignore, which each tool spells in its own way.
const gitignore = '!'

// plumbing is how a tool gets its input and is rid of its output.
type plumbing uint8

const (
	direct        plumbing = iota // it opens the corpus, and its output is read at once
	piped                         // it gets the corpus through a pipe
	stalled                       // its output is not read for some seconds
	socket                        // it gets the corpus over TCP on loopback: sgrep by itself, a peer through socat
	socketTenfold                 // likewise, ten times over
)

// rows has several patterns for each kind of search, so that none is tuned for.
func rows() []row {
	return []row{
		{"tree, string", sourceTree, "rn", "PM_RESUME", direct},
		{"tree, string", sourceTree, "rn", "deadlock", direct},
		{"tree, regex", sourceTree, "rnE", `[A-Z]+_SUSPEND\(`, direct},
		{"tree, with --gitignore", sourceTree, "rn" + string(gitignore), "PM_RESUME", direct},
		{"rare string", sourceFile, "c", "PM_RESUME", direct},
		{"rare string", sourceFile, "c", "interrupt handler", direct},
		{"rare string", logFile, "n", "Connection reset by peer", direct},
		{"common string", logFile, "n", "INFO", direct},
		{"inverted count", logFile, "vc", "INFO", direct},
		{"ignoring case", logFile, "ic", "authentication failure", direct},
		{"ignoring case", logFile, "ic", "disk is full", direct},
		{"five strings", logFile, "Ec", "FATAL|Exception|denied|timed out|segfault", direct},
		{"five strings", logFile, "Ec", "refused|unreachable|expired|corrupt|killed", direct},
		{"regex, required string", logFile, "Ec", "Failed password for .* from [0-9.]+", direct},
		{"regex, required string", logFile, "Ec", `took [0-9]{4,}ms.*retry`, direct},
		{"regex, address and port", logFile, "Ec", `[0-9]{1,3}(\.[0-9]{1,3}){3}:[0-9]+`, direct},
		{"regex, no required string", logFile, "Ec", "[a-z]{6} [a-z]{6} [a-z]{6}", direct},
		{"regex, no required string", logFile, "Ec", "[A-Za-z]+[0-9]+[g-z]{2}[0-9]", direct},
		{"10,000 strings", logFile, "cFf", string(wordList), direct},
		{"compressed", gzipLog, "c", "denied", direct},
		{"compressed", zstdLog, "c", "denied", direct},
		{"pipe", logFile, "c", "Connection reset by peer", piped},
		{"TCP", logFile, "c", "Connection reset by peer", socket},
		{"TCP", logFile, "En", "Failed password for .* from [0-9.]+", socket},
		{"memory: TCP, ten times the size", logFile, "En", "Failed password for .* from [0-9.]+", socketTenfold},
		{"memory: one long line", longLine, "", "needle", piped},
		{"memory: one long line", longLine, "Eob", "ne+dle[0-9]*", piped},
		{"memory: stalled reader", logFile, "", "[0-9]", stalled},
		{"memory: stalled reader, tree", sourceTree, "rna", "[;#]", stalled},
	}
}
