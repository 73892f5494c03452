package calc

// A share is the part of a group's entries that meet a condition, from 0 to 1.
type share struct{ countIf }

func (s *share) result(_ *Term, entries int64) Result {
	if entries == 0 {
		return Result{}
	}
	r := countResult(s.n)
	r.Amount = r.Amount.Div(uint64(entries))
	return r
}
