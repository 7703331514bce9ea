package digits

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAgainstStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	numbers := []int64{0, 9999, 10000, 99999999, 100000000, -1, math.MinInt64}
	for range 200_000 {
		numbers = append(numbers, r.Int64N(1<<r.IntN(29)))
	}
	for _, number := range numbers {
		want := strconv.FormatInt(number, 10)
		if got := string(Append([]byte("x"), number)); got != "x"+want {
			t.Fatalf("Append(%d) = %s", number, got)
		}
		if next := byte(r.IntN(256)); number >= 0 && len(want) <= Max && next-'0' > 9 {
			word := binary.LittleEndian.Uint64(append(append([]byte(want), next), "12345678"...))
			if count := Count(word); int(count) != len(want) || Value(word, count) != uint64(number) {
				t.Fatalf("%s before byte %d reads as %d digits", want, next, count)
			}
		}
	}
}
