// Package budget shares out the memory that a search may take on two threads. Each package that holds
// a large buffer takes its size from here.
//
// The shares that can be in use at once are, in MiB:
//
//	the program, and the threads' blocks   Base                    16
//	long lines whose fields are read       Threads × FieldsLine    16
//	output that waits for its turn         Waiting                  8
//	the one report that holds results      Report                  12
//	the paths that are sorted              Paths                    4
//	garbage that is not yet collected      Garbage                  8
//
// A thread has either a long line or the output of its chunks, so those have one share. What comes on
// top, such as the compiled patterns, is listed in docs/limits.md.
package budget

const (
	kib = 1 << 10
	mib = 1 << 20
)

// Total is the most that a search may take with so many Threads.
const (
	Total   = 64 * mib
	Threads = 2
)

// The shares.
const (
	Base       = 16 * mib
	FieldsLine = 8 * mib // the longest line whose fields are read
	Waiting    = 8 * mib
	Report     = 12 * mib
	Paths      = 4 * mib

	// Garbage is what the others leave. The collector lets the heap double, so long lines and
	// the records of reports are outside the heap: see package longbuf.
	Garbage = Total - Base - Threads*FieldsLine - Waiting - Report - Paths
)

// The parts of Base that each thread has.
const (
	Block     = 256 * kib // one read, or one chunk
	HeldLine  = 1 * mib   // a line and its context, before they are left to a file
	Lookahead = 1 * mib   // a stream that is read ahead, likewise
	Parsed    = 512 * kib // the fields of a chunk's selected lines
)

// ChunkOutput is what is printed of a chunk ahead of its turn. A thread has two chunks.
const ChunkOutput = FieldsLine / 4

// Mapped is how much of a file a thread maps. It then has neither a long line nor the output of chunks.
const Mapped = FieldsLine

// WaitingValues is Waiting for a report that takes values. They are in buffers that may be half empty.
const WaitingValues = Waiting / 2

// The parts of Report. A sorter has either its records or the runs that it merges.
const (
	Timeline = 8 * mib // the lines of --merge

	// The totals print nothing while they search, so they also have Waiting.
	Partials  = 8 * mib // what the threads add up, together
	GroupRuns = 4 * mib // what they have passed on
	Ranks     = 4 * mib // the rows, and again for a histogram whose steps are picked at the end

	CountedValue = 1 * mib // the longest

	Forms         = 1 * mib // of --templates, in their table
	SortedForms   = 2 * mib // in each of three sorters
	ComparedForms = 4 * mib // that a thread merges; a second one has Waiting, as the search has ended

	FieldTallies = 2 * mib // of --list-fields, in their table
	SortedFields = 3 * mib // in each of two sorters

	Largest = 4 * mib // the entries of --largest, and again while the smallest are dropped
)

// The set of --related is the report of the first pass. In the second, what it keeps takes the place of Garbage, as
// little is made while fields are read.
const (
	RelatedValues  = 4 * mib
	RelatedBits    = 4 * mib
	RelatedBuckets = 2 * mib
	RelatedCached  = 2 * mib // values that take no more stay in memory

	RelatedValue = 64 * kib // the longest
)

// Fetched is what a thread holds of the object in a bucket that it reads. That too takes the place of Garbage.
const Fetched = 3 * mib

// A constant is negative, and does not compile, if parts outgrow their share.
const (
	_ uint = Garbage - Waiting
	_ uint = Garbage - Threads*Fetched
	_ uint = Report - Timeline
	_ uint = Report - FieldTallies - 2*SortedFields
	_ uint = Report - Forms - 3*SortedForms - ComparedForms
	_ uint = Waiting - (Threads-1)*ComparedForms
	_ uint = Report - 2*Largest
	_ uint = Report + Waiting - Partials - GroupRuns - 2*Ranks
	_ uint = Partials/Threads - CountedValue
	_ uint = Garbage - RelatedBits - RelatedBuckets - RelatedCached
	_ uint = Report - RelatedValues - RelatedBits - RelatedBuckets - RelatedCached
	_ uint = Base/Threads - 3*Block - HeldLine - Lookahead - 3*Parsed
)
