package check

import (
	"math"
	"slices"
)

// shape is a claimed forest, once it is known to be one.
type shape struct {
	given, spanned []bool
	// edgeInto is the position in the claim of each vertex's edge, or none.
	edgeInto []int32
}

// checkShape sees that the claim's edges and roots form a forest of its mode.
func (c *checker[W]) checkShape() error {
	c.shape = &shape{given: make([]bool, c.n), spanned: make([]bool, c.n), edgeInto: slices.Repeat([]int32{none}, c.n)}
	if err := c.checkRoots(); err != nil {
		return err
	}
	for i, e := range c.Edges {
		parent, child := c.ends(e)
		switch {
		case !c.isVertex(parent) || !c.isVertex(child):
			return fault("edge %d of the forest has an end that is not in the graph", i)
		case math.IsNaN(float64(e.Weight)) || math.IsInf(float64(e.Weight), 0):
			return edgeFault(e, "cannot be in a forest")
		case c.spanned[child]:
			return edgeFault(e, "gives a parent to a root, or to a vertex that has one")
		}
		c.spanned[child], c.edgeInto[child] = true, int32(i)
	}
	if v := slices.Index(c.spanned, false); v != none && !c.MayDrop {
		return vertexFault(v, "is not in the forest")
	}
	return c.checkAcyclic()
}

func (c *checker[W]) checkRoots() error {
	for _, root := range slices.Concat(c.GivenRoots, c.Roots) {
		if !c.isVertex(root) {
			return fault("root %d is not in the graph", root)
		}
	}
	for _, root := range c.GivenRoots {
		c.given[root] = true
	}
	for _, root := range c.Roots {
		if c.spanned[root] {
			return vertexFault(root, "is listed twice as a root")
		}
		if !c.given[root] && !c.FreeRoots {
			return vertexFault(root, "is a root, but not a given one")
		}
		c.spanned[root] = true
	}
	for _, root := range c.GivenRoots {
		if !c.spanned[root] {
			return vertexFault(root, "is a given root, but not a root of the forest")
		}
	}
	return nil
}

// checkAcyclic sees that following parents always ends at a root.
func (c *checker[W]) checkAcyclic() error {
	walk := slices.Repeat([]int32{none}, c.n)
	for start := range int32(c.n) {
		for v := int(start); walk[v] == none && c.edgeInto[v] != none; {
			walk[v] = start
			e := c.Edges[c.edgeInto[v]]
			if v, _ = c.ends(e); walk[v] == start {
				return edgeFault(e, "closes a cycle")
			}
			if !c.spanned[v] {
				return edgeFault(e, "hangs from a vertex that the forest leaves out")
			}
		}
	}
	return nil
}

// checkClosedSets sees that the closed sets are disjoint, and that each answers
// for one of the roots that were not given. checkEdges sees that they are closed.
func (c *checker[W]) checkClosedSets() error {
	c.closedSet = slices.Repeat([]int32{none}, c.n)
	if c.Branching {
		return nil
	}
	for i, set := range c.Closed {
		if !set.within(c.n) {
			return fault("closed set %d is empty or out of range", i)
		}
		for _, v := range c.Order[set.Start:set.End] {
			if c.closedSet[v] != none || c.given[v] || !c.spanned[v] {
				return vertexFault(v, "cannot be in closed set %d", i)
			}
			c.closedSet[v] = int32(i)
		}
	}
	rooted := make([]bool, len(c.Closed))
	for _, root := range c.Roots {
		if c.given[root] {
			continue
		}
		if set := c.closedSet[root]; set == none || rooted[set] {
			return vertexFault(root, "is a root, with no proof that one is needed there")
		}
		rooted[c.closedSet[root]] = true
	}
	return nil
}
