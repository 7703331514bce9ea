// Package digits reads and writes short decimal numbers a word at a time. On
// large graphs, doing so through strconv would take longer than solving.
package digits

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

const (
	zeros = 0x3030303030303030
	// Max is the number of digits that fit in a word.
	Max = 8
)

// Count returns how many digits a little-endian word of text begins with.
func Count(word uint64) uint {
	x := word ^ zeros
	return uint(bits.TrailingZeros64((x+0x7676767676767676|x)&0x8080808080808080)) / 8
}

// Value returns the number in the first count digits of word, for a count from 1 to Max.
func Value(word uint64, count uint) uint64 {
	x := word << ((64 - 8*count) & 63) & 0x0f0f0f0f0f0f0f0f
	x = x * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	x = x * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return x * (10000<<32 + 1) >> 32
}

// Append is strconv.AppendInt in base 10.
func Append(dst []byte, number int64) []byte {
	if uint64(number) >= 1e8 {
		return strconv.AppendInt(dst, number, 10)
	}
	// Halve the digits three times, in all lanes of the word at once.
	x := uint64(number)/10000 | uint64(number)%10000<<32
	high := x * 10486 >> 20 & 0x0000007f0000007f
	x = high | (x-100*high)<<16
	high = x * 103 >> 10 & 0x000f000f000f000f
	x = high | (x-10*high)<<8
	leading := bits.TrailingZeros64(x|1<<56) / 8
	dst = binary.LittleEndian.AppendUint64(dst, (x|zeros)>>(8*leading))
	return dst[:len(dst)-leading]
}

// AppendNumber appends the shortest text that reads back as w, in a form that JSON allows.
func AppendNumber[W int64 | float64](dst []byte, w W) []byte {
	if W(1)/2 == 0 {
		return Append(dst, int64(w))
	}
	if size := math.Abs(float64(w)); size != 0 && (size < 1e-6 || size >= 1e16) {
		return strconv.AppendFloat(dst, float64(w), 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, float64(w), 'f', -1, 64)
}
