package hint

// partOnScreen is for those who expect a shard to print the rows of its share.
func partOnScreen(c *Command) string {
	if !c.Screen || !c.Plan.PrintsPart() {
		return ""
	}
	return "a shard prints a partial result, and no rows: pipe those of all shards to " + c.Program + " --combine"
}
