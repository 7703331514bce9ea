package picture

// Each tree is hung from its centre and built from the leaves up. A subtree is
// a rigid shape, known by its convex hull. Its parent gives it a wedge of its own
// that holds all of it, and keeps one free for the edge that comes from above.
// So nothing crosses or overlaps. Where the wedges do not fit, edges grow.

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

const (
	// clearance is kept around every circle.
	clearance = 2
	// reach is how far to either side of straight ahead a subtree's wedges may go.
	reach = 0.75 * math.Pi
	// aspect is the width that a picture should have, for a height of 1.
	aspect = 1.4
	margin = 12
	// Stretched edges grow with this power of their subtree's width. A half would give the least
	// total length, but flings large subtrees far out. Zero would do that to every leaf.
	demandPower = 0.2
)

// branch is a subtree. Its hull has its top at the origin, and its parent on the negative axis.
type branch struct {
	circle   int
	children []*branch
	size     int
	hull     hull
	// least is the shortest that the edge from the parent may be, and demand is its share of any stretching.
	least, demand float64
	length, angle float64
}

type neighbour struct {
	circle int
	gap    float64
}

func (s *Scene) layOut() {
	neighbours := make([][]neighbour, len(s.Circles))
	for _, l := range s.Links {
		neighbours[l.Source] = append(neighbours[l.Source], neighbour{l.Target, l.gap})
		neighbours[l.Target] = append(neighbours[l.Target], neighbour{l.Source, l.gap})
	}
	var trees [][]*branch
	done := make([]bool, len(s.Circles))
	for start := range s.Circles {
		if done[start] {
			continue
		}
		tree := s.hang(centre(s.hang(start, neighbours)), neighbours)
		for i, b := range slices.Backward(tree) {
			done[b.circle] = true
			s.assemble(b, i == 0)
		}
		trees = append(trees, tree)
	}
	s.arrange(trees)
}

// hang lists the branches of a tree, each before its children.
func (s *Scene) hang(top int, neighbours [][]neighbour) []*branch {
	tree, parents := []*branch{{circle: top}}, []int{-1}
	for i := 0; i < len(tree); i++ {
		b := tree[i]
		for _, n := range neighbours[b.circle] {
			if n.circle != parents[i] {
				child := &branch{circle: n.circle, least: s.Circles[b.circle].Radius + n.gap + s.Circles[n.circle].Radius}
				b.children, tree, parents = append(b.children, child), append(tree, child), append(parents, b.circle)
			}
		}
	}
	for _, b := range slices.Backward(tree) {
		b.size = 1
		for _, child := range b.children {
			b.size += child.size
		}
	}
	return tree
}

// centre returns a circle that has at most half the tree on any side.
func centre(tree []*branch) (circle int) {
	for _, b := range tree {
		if 2*b.size > len(tree) {
			circle = b.circle
		}
	}
	return circle
}

// assemble places a branch's children around it, and finds its hull.
func (s *Scene) assemble(b *branch, isTop bool) {
	radius, room := s.Circles[b.circle].Radius+clearance, 2*reach
	if isTop {
		room = 2 * math.Pi
	}
	b.hull = ring(radius)
	if len(b.children) == 0 {
		return
	}
	for _, child := range b.children {
		low, high := child.hull.bounds(1)
		child.least, child.demand = max(child.least, radius-real(low)), math.Pow(imag(high-low), demandPower)
	}
	b.children = largestInTheMiddle(b.children)
	fanOut(b.children, room, room-stretch(b.children, room), isTop)
	points := b.hull
	for _, child := range b.children {
		turn := cmplx.Rect(1, child.angle)
		for _, p := range child.hull {
			points = append(points, (p+complex(child.length, 0))*turn)
		}
		child.hull = nil
	}
	b.hull = enclose(points)
}

func largestInTheMiddle(children []*branch) []*branch {
	slices.SortStableFunc(children, func(a, b *branch) int {
		return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(b.least, a.least))
	})
	var sides [2][]*branch
	for i, child := range children {
		sides[i%2] = append(sides[i%2], child)
	}
	slices.Reverse(sides[0])
	return append(sides[0], sides[1]...)
}

// stretch sets the children's lengths so that their wedges fit, and returns the angle that they take.
func stretch(children []*branch, room float64) float64 {
	taken := func(factor float64) (angle float64) {
		for _, child := range children {
			child.length = max(child.least, factor*child.demand)
			low, high := child.hull.seenFrom(child.length)
			angle += high - low
		}
		return angle
	}
	if angle := taken(0); angle <= room {
		return angle
	}
	tooSmall, enough := 0.0, 8.0
	for taken(enough) > room {
		tooSmall, enough = enough, 2*enough
	}
	for range 6 {
		if middle := (tooSmall + enough) / 2; taken(middle) > room {
			tooSmall = middle
		} else {
			enough = middle
		}
	}
	return taken(enough)
}

// fanOut sets the children's angles, with some of the spare angle between them.
func fanOut(children []*branch, room, spare float64, isTop bool) {
	const widestGap = math.Pi / 5
	gap := spare / float64(len(children))
	if !isTop {
		gap = min(gap, widestGap)
	}
	var end, moment, size float64
	for _, child := range children {
		low, high := child.hull.seenFrom(child.length)
		child.angle, end = end-low, end+high-low+gap
		moment, size = moment+child.angle*float64(child.size), size+float64(child.size)
	}
	// The bulk points straight ahead, or long trees would curl up.
	ahead := min(max(moment/size, end-gap-room/2), room/2)
	for _, child := range children {
		child.angle -= ahead
	}
}

// bestTurn is that at which a hull fills a picture best.
func bestTurn(h hull) (best complex128) {
	const tries = 36
	least := math.Inf(1)
	for i := range tries {
		turn := cmplx.Rect(1, math.Pi*float64(i)/tries)
		low, high := h.bounds(turn)
		if extent := max(real(high-low)/aspect, imag(high-low)); extent < 0.999*least {
			best, least = turn, extent
		}
	}
	return best
}

// arrange sets the trees in rows, the largest first.
func (s *Scene) arrange(trees [][]*branch) {
	slices.SortStableFunc(trees, func(a, b []*branch) int { return len(b) - len(a) })
	turns, area := make([]complex128, len(trees)), 0.0
	for i, tree := range trees {
		turns[i] = bestTurn(tree[0].hull)
		low, high := tree[0].hull.bounds(turns[i])
		area += (real(high-low) + margin) * (imag(high-low) + margin)
	}
	x, y := float64(margin), float64(margin)
	s.Width, s.Height = margin, margin
	for i, tree := range trees {
		low, high := tree[0].hull.bounds(turns[i])
		if x > margin && x+real(high-low) > max(s.Width, math.Sqrt(aspect*area)) {
			x, y = margin, s.Height
		}
		s.place(tree, complex(x, y)-low, turns[i])
		x += real(high-low) + margin
		s.Width, s.Height = max(s.Width, math.Ceil(x)), max(s.Height, math.Ceil(y+imag(high-low)+margin))
	}
}

func (s *Scene) place(tree []*branch, origin, turn complex128) {
	type pose struct {
		*branch
		at, turn complex128
	}
	for queue := []pose{{tree[0], origin, turn}}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		s.Circles[p.circle].X, s.Circles[p.circle].Y = tenths(real(p.at)), tenths(imag(p.at))
		for _, child := range p.children {
			turn := p.turn * cmplx.Rect(1, child.angle)
			queue = append(queue, pose{child, p.at + turn*complex(child.length, 0), turn})
		}
	}
}
