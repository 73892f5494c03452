package condition

// ComparesTimes reports whether the value is a time, so that the answer may depend on the zone of those that name none.
func (c *Condition) ComparesTimes() bool { return c.kind == aTime }
