package spanning

import (
	"bytes"
	"context"
	"encoding/gob"
	"io"
)

// A Farm has the shares of a pass scanned by other processes of this program, each of which calls Serve.
type Farm interface {
	// Tasks returns the number of shares that a pass should have.
	Tasks() int
	// Stock makes what write produces available to all passes, and returns a name for it.
	Stock(ctx context.Context, write func(io.Writer) error) (name string, err error)
	// Spread returns the result of each share, and tells progress how many there are so far.
	Spread(ctx context.Context, stock string, order []byte, shares int, progress func(done int)) ([][]byte, error)
}

type farmKey struct{}

// WithFarm makes the searches under a context use a farm. It never changes a result. It
// travels this way so that the public packages in between need not export anything for it.
func WithFarm(ctx context.Context, farm Farm) context.Context {
	return context.WithValue(ctx, farmKey{}, farm)
}

// farm returns nil unless there is one and the pass is worth its queue.
func (s *scan) farm() Farm {
	// A pass stays here if it is less than this part of one task's share of all pairs.
	const smallPart = 8
	farm, _ := s.Run.Context.Value(farmKey{}).(Farm)
	if n := float64(s.Types.Len()); farm == nil || float64(len(s.targets))*float64(len(s.sources)) < n*n/smallPart/float64(farm.Tasks()) {
		return nil
	}
	return farm
}

// shareOf deals out whole blocks in turn, since some lineages take longer than others, and then the rest evenly.
func shareOf(targets []int32, lanes, share, shares int) (own []int32) {
	for ; len(targets) >= shares*lanes; targets = targets[shares*lanes:] {
		own = append(own, targets[share*lanes:][:lanes]...)
	}
	return append(own, targets[len(targets)*share/shares:len(targets)*(share+1)/shares]...)
}

// spread does on a farm just what runHere does.
func (s *scan) spread(farm Farm, found func(v int32, h *harvest)) (map[int32]way, error) {
	ctx, t := s.Run.Context, s.Types
	t.stocking.Do(func() { t.stock, t.stockErr = farm.Stock(ctx, t.write) })
	if t.stockErr != nil {
		return nil, t.stockErr
	}
	o := s.order(min(farm.Tasks(), len(s.targets)))
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(o); err != nil {
		return nil, err
	}
	results, err := farm.Spread(ctx, t.stock, encoded.Bytes(), o.Shares, func(done int) {
		if pairs := int64(len(s.targets)) * int64(len(s.sources)); s.Run.Progress != nil {
			s.Run.Progress(pairs*int64(done)/int64(o.Shares), pairs)
		}
	})
	if err != nil {
		return nil, err
	}
	ways := map[int32]way{}
	for share, result := range results {
		var r summary
		if err := gob.NewDecoder(bytes.NewReader(result)).Decode(&r); err != nil {
			return nil, err
		}
		targets := shareOf(s.targets, t.Set.Lanes(), share, o.Shares)
		s.method.absorb(&r, s.census, targets)
		for i, v := range targets {
			found(v, &r.Harvests[i])
		}
		s.keepBest(ways, r.Ways)
	}
	return ways, nil
}
