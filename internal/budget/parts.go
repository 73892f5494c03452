package budget

// PartLines is for the lines of partial results that are sorted. No output waits while they are merged.
const PartLines = Waiting / 2
