// Package linkcut finds the greatest value on a path of a changing rooted tree,
// in O(log n) amortised time (Sleator and Tarjan, 1985).
//
// Each node's value stands for the edge to its parent. The tree is cut into
// paths, and each is kept as a splay tree ordered by depth, whose top points to
// the parent of the path.
package linkcut

import (
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
)

// None stands for no node.
const None = -1

type node[C any] struct {
	left, right, up int32
	// best is the node with the greatest value in this splay subtree, and most that value.
	best        int32
	value, most C
}

// Forest is a set of rooted trees.
type Forest[C any] struct {
	ar    exact.Arith[C]
	nodes []node[C]
	// favourite wins every tie.
	favourite int32
	// Steps counts rotations, as a measure of work.
	Steps int
}

// Reset empties the forest, and makes room for n nodes.
func (f *Forest[C]) Reset(ar *exact.Arith[C], n int) {
	f.ar, f.nodes, f.favourite = *ar, bulk.Grow(f.nodes[:0], n), None
}

// Add appends a node below parent, which may be one that is added later.
func (f *Forest[C]) Add(parent int32, value C) {
	f.nodes = append(f.nodes, node[C]{None, None, parent, int32(len(f.nodes)), value, value})
}

// Value returns the value of x.
func (f *Forest[C]) Value(x int32) C { return f.nodes[x].value }

// Set changes the value of x.
func (f *Forest[C]) Set(x int32, value C) {
	f.splay(x)
	f.nodes[x].value = value
	f.gather(x)
}

// Favour sets the value of x, and makes it win ties in place of any earlier favourite.
func (f *Forest[C]) Favour(x int32, value C) {
	f.favourite = x
	f.Set(x, value)
}

// Cut parts x from its parent.
func (f *Forest[C]) Cut(x int32) {
	f.expose(x)
	if above := f.nodes[x].left; above != None {
		f.nodes[above].up, f.nodes[x].left = None, None
		f.gather(x)
	}
}

// Link hangs the root x from a node of another tree.
func (f *Forest[C]) Link(x, parent int32, value C) {
	f.Set(x, value)
	f.nodes[x].up = parent
}

// Greatest returns the node of greatest value on the path between two nodes of
// one tree, not counting their lowest common ancestor, or None if they are the same.
func (f *Forest[C]) Greatest(a, b int32) int32 {
	f.expose(a)
	ancestor, towardA := f.expose(b)
	// b is now at the top of the path from the root, and the part below the ancestor is to its right.
	best := towardA
	if ancestor != b {
		f.splay(ancestor)
		if towardB := f.nodes[ancestor].right; best == None || f.beats(&f.nodes[towardB], &f.nodes[best]) {
			best = towardB
		}
	}
	if best == None {
		return None
	}
	return f.nodes[best].best
}

// expose makes the path from the root end at x, with x at its top. It returns the
// node at which it met the root's former path, and what it cut from that path there.
func (f *Forest[C]) expose(x int32) (joint, severed int32) {
	joint = None
	for y := x; y != None; y = f.nodes[y].up {
		f.splay(y)
		severed, f.nodes[y].right = f.nodes[y].right, joint
		f.gather(y)
		joint = y
	}
	f.splay(x)
	return joint, severed
}

func (f *Forest[C]) beats(a, b *node[C]) bool {
	return f.ar.Less(b.most, a.most) || a.best == f.favourite && !f.ar.Less(a.most, b.most)
}

// gather recomputes best and most of x from its children.
func (f *Forest[C]) gather(x int32) {
	n := &f.nodes[x]
	best, most := x, n.value
	for _, child := range [2]int32{n.left, n.right} {
		if child == None {
			continue
		}
		if c := &f.nodes[child]; f.ar.Less(most, c.most) || c.best == f.favourite && !f.ar.Less(c.most, most) {
			best, most = c.best, c.most
		}
	}
	n.best, n.most = best, most
}

// splayParent returns the node above x in its splay tree, or None at the top.
func (f *Forest[C]) splayParent(x int32) int32 {
	if up := f.nodes[x].up; up != None && (f.nodes[up].left == x || f.nodes[up].right == x) {
		return up
	}
	return None
}

func (f *Forest[C]) splay(x int32) {
	parent := f.splayParent(x)
	if parent == None {
		return
	}
	for ; parent != None; parent = f.splayParent(x) {
		switch grandparent := f.splayParent(parent); {
		case grandparent == None:
			f.rotate(x)
		case (f.nodes[grandparent].left == parent) == (f.nodes[parent].left == x):
			f.rotate(parent)
			f.rotate(x)
		default:
			f.rotate(x)
			f.rotate(x)
		}
	}
	f.gather(x)
}

// rotate lifts x above its parent, and leaves x to be gathered.
func (f *Forest[C]) rotate(x int32) {
	n := &f.nodes[x]
	parent := n.up
	p := &f.nodes[parent]
	var inner int32
	if p.left == x {
		inner, p.left, n.right = n.right, n.right, parent
	} else {
		inner, p.right, n.left = n.left, n.left, parent
	}
	if inner != None {
		f.nodes[inner].up = parent
	}
	if n.up, p.up = p.up, x; n.up != None {
		if g := &f.nodes[n.up]; g.left == parent {
			g.left = x
		} else if g.right == parent {
			g.right = x
		}
	}
	f.gather(parent)
	f.Steps++
}
