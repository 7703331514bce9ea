package arbor

// CheckInvariant reports whether the repair's potentials prove its forest.
func (d *Dynamic[W]) CheckInvariant() error { return d.solver.Check() }

// FreshSolves returns how often edits have led to a fresh solve.
func (d *Dynamic[W]) FreshSolves() int { return d.solver.Solves }
