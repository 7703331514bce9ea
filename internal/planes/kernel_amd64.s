//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Both kernels keep the rows in R8 to R11 and the offset of the current plane in
// AX. SI walks the held group and DX the plane counts. BX counts the words left,
// and CX the planes. compareGo says in Go what they compute.

#define LOAD_ROWS \
	MOVQ (job_rows+0)(DI), R8; \
	MOVQ (job_rows+8)(DI), R9; \
	MOVQ (job_rows+16)(DI), R10; \
	MOVQ (job_rows+24)(DI), R11

#define FIRST_WORD \
	MOVQ job_planes(DI), DX; \
	MOVQ job_words(DI), BX; \
	XORQ AX, AX

#define NEXT_PLANE \
	ADDQ $8, AX; \
	ADDQ $(8*const_group), SI

// AVX-512 takes the whole group as two vectors, in Z24 and Z25. Z0 to Z7 gather
// the differences of a word, Z8 to Z15 count them, and Z16 to Z23 count the calls.

#define ZERO4(a, b, c, d) \
	VPXORQ a, a, a; \
	VPXORQ b, b, b; \
	VPXORQ c, c, c; \
	VPXORQ d, d, d

// 0xf6 is x | (held ^ row).
#define DIFFER512(row, x0, x1) \
	VPBROADCASTQ (row)(AX*1), Z26; \
	VPTERNLOGQ   $0xf6, Z26, Z24, x0; \
	VPTERNLOGQ   $0xf6, Z26, Z25, x1

#define FOLD512(x0, x1) \
	VPSRLQ X28, x0, Z26; \
	VPSRLQ X28, x1, Z27; \
	VPORQ  Z26, x0, x0; \
	VPORQ  Z27, x1, x1

#define COUNT512(row, held, x, differ, both) \
	VPANDQ.BCST (row)(AX*1), held, Z26; \
	VPANDQ      Z26, x, x; \
	VPOPCNTQ    Z26, Z26; \
	VPOPCNTQ    x, x; \
	VPADDQ      Z26, both, both; \
	VPADDQ      x, differ, differ

// 0x08 is held & row & ^x.
#define SAME512(row, held, x, both) \
	VPTERNLOGQ.BCST $0x08, (row)(AX*1), held, x; \
	VPOPCNTQ        x, x; \
	VPADDQ          x, both, both

#define STORE512(i, differ0, differ1, both0, both1) \
	VPMOVQD differ0, (i*const_rowBytes)(SI); \
	VPMOVQD differ1, (i*const_rowBytes+32)(SI); \
	VPMOVQD both0, (i*const_rowBytes+const_bothBytes)(SI); \
	VPMOVQD both1, (i*const_rowBytes+const_bothBytes+32)(SI)

// func compareAVX512(j *job)
TEXT ·compareAVX512(SB), NOSPLIT, $0-8
	MOVQ j+0(FP), DI
	LOAD_ROWS
	FIRST_WORD
	MOVQ job_held(DI), SI
	ZERO4(Z8, Z9, Z10, Z11)
	ZERO4(Z12, Z13, Z14, Z15)
	ZERO4(Z16, Z17, Z18, Z19)
	ZERO4(Z20, Z21, Z22, Z23)

word:
	ZERO4(Z0, Z1, Z2, Z3)
	ZERO4(Z4, Z5, Z6, Z7)
	MOVBQZX (DX), CX
	TESTQ   CX, CX
	JZ      count

plane:
	VMOVDQU64 (SI), Z24
	VMOVDQU64 64(SI), Z25
	DIFFER512(R8, Z0, Z1)
	DIFFER512(R9, Z2, Z3)
	DIFFER512(R10, Z4, Z5)
	DIFFER512(R11, Z6, Z7)
	NEXT_PLANE
	DECQ      CX
	JNZ       plane
	MOVQ      $32, CX

fold:
	CMPQ  CX, job_span(DI)
	JLT   count
	VMOVQ CX, X28
	FOLD512(Z0, Z1)
	FOLD512(Z2, Z3)
	FOLD512(Z4, Z5)
	FOLD512(Z6, Z7)
	SHRQ  $1, CX
	JMP   fold

count:
	VMOVDQU64 (SI), Z24
	VMOVDQU64 64(SI), Z25
	CMPB      job_sameOnly(DI), $0
	JNE       same
	COUNT512(R8, Z24, Z0, Z8, Z16)
	COUNT512(R8, Z25, Z1, Z9, Z17)
	COUNT512(R9, Z24, Z2, Z10, Z18)
	COUNT512(R9, Z25, Z3, Z11, Z19)
	COUNT512(R10, Z24, Z4, Z12, Z20)
	COUNT512(R10, Z25, Z5, Z13, Z21)
	COUNT512(R11, Z24, Z6, Z14, Z22)
	COUNT512(R11, Z25, Z7, Z15, Z23)
	JMP       counted

same:
	SAME512(R8, Z24, Z0, Z16)
	SAME512(R8, Z25, Z1, Z17)
	SAME512(R9, Z24, Z2, Z18)
	SAME512(R9, Z25, Z3, Z19)
	SAME512(R10, Z24, Z4, Z20)
	SAME512(R10, Z25, Z5, Z21)
	SAME512(R11, Z24, Z6, Z22)
	SAME512(R11, Z25, Z7, Z23)

counted:
	NEXT_PLANE
	INCQ      DX
	DECQ      BX
	JNZ       word

	MOVQ job_differ(DI), SI
	STORE512(0, Z8, Z9, Z16, Z17)
	STORE512(1, Z10, Z11, Z18, Z19)
	STORE512(2, Z12, Z13, Z20, Z21)
	STORE512(3, Z14, Z15, Z22, Z23)
	VZEROUPPER
	RET

// AVX2 takes the group in four turns of four lanes, at the byte offset R12, in
// Y8. Y0 to Y3 gather the differences of a word. Y4 to Y7 count them in the low
// half of each lane, and the calls in the high half. With no instruction for it,
// bits are counted by looking each nibble up in Y13; Y14 masks one, and Y15 is zero.

DATA nibbleBits<>+0(SB)/8, $0x0302020102010100
DATA nibbleBits<>+8(SB)/8, $0x0403030203020201
DATA nibbleBits<>+16(SB)/8, $0x0f0f0f0f0f0f0f0f
GLOBL nibbleBits<>(SB), RODATA|NOPTR, $24

#define DIFFER256(row, x) \
	VPBROADCASTQ (row)(AX*1), Y9; \
	VPXOR        Y8, Y9, Y9; \
	VPOR         Y9, x, x

#define FOLD256(x) \
	VPSRLQ X10, x, Y9; \
	VPOR   Y9, x, x

#define POPCOUNT256(x) \
	VPSRLQ  $4, x, Y10; \
	VPAND   Y14, x, x; \
	VPAND   Y14, Y10, Y10; \
	VPSHUFB x, Y13, x; \
	VPSHUFB Y10, Y13, Y10; \
	VPADDB  Y10, x, x; \
	VPSADBW Y15, x, x

#define COUNT256(row, x, sum) \
	VPBROADCASTQ (row)(AX*1), Y9; \
	VPAND        Y8, Y9, Y9; \
	VPAND        Y9, x, x; \
	POPCOUNT256(x); \
	POPCOUNT256(Y9); \
	VPSLLQ       $32, Y9, Y9; \
	VPADDQ       x, sum, sum; \
	VPADDQ       Y9, sum, sum

#define STORE256(i, sum) \
	VPSHUFD      $0xd8, sum, sum; \
	VPERMQ       $0xd8, sum, Y9; \
	VMOVDQU      X9, (i*const_rowBytes)(R13); \
	VEXTRACTI128 $1, Y9, (i*const_rowBytes+const_bothBytes)(R13)

#define ZERO256(a, b, c, d) \
	VPXOR a, a, a; \
	VPXOR b, b, b; \
	VPXOR c, c, c; \
	VPXOR d, d, d

// func compareAVX2(j *job)
TEXT ·compareAVX2(SB), NOSPLIT, $0-8
	MOVQ           j+0(FP), DI
	LOAD_ROWS
	MOVQ           job_differ(DI), R13
	VBROADCASTI128 nibbleBits<>+0(SB), Y13
	VPBROADCASTQ   nibbleBits<>+16(SB), Y14
	VPXOR          Y15, Y15, Y15
	XORQ           R12, R12

turn:
	FIRST_WORD
	MOVQ job_held(DI), SI
	ADDQ R12, SI
	ZERO256(Y4, Y5, Y6, Y7)

word:
	ZERO256(Y0, Y1, Y2, Y3)
	MOVBQZX (DX), CX
	TESTQ   CX, CX
	JZ      count

plane:
	VMOVDQU (SI), Y8
	DIFFER256(R8, Y0)
	DIFFER256(R9, Y1)
	DIFFER256(R10, Y2)
	DIFFER256(R11, Y3)
	NEXT_PLANE
	DECQ    CX
	JNZ     plane
	MOVQ    $32, CX

fold:
	CMPQ  CX, job_span(DI)
	JLT   count
	VMOVQ CX, X10
	FOLD256(Y0)
	FOLD256(Y1)
	FOLD256(Y2)
	FOLD256(Y3)
	SHRQ  $1, CX
	JMP   fold

count:
	VMOVDQU (SI), Y8
	COUNT256(R8, Y0, Y4)
	COUNT256(R9, Y1, Y5)
	COUNT256(R10, Y2, Y6)
	COUNT256(R11, Y3, Y7)
	NEXT_PLANE
	INCQ    DX
	DECQ    BX
	JNZ     word

	STORE256(0, Y4)
	STORE256(1, Y5)
	STORE256(2, Y6)
	STORE256(3, Y7)
	ADDQ $16, R13
	ADDQ $32, R12
	CMPQ R12, $(8*const_group)
	JLT  turn
	VZEROUPPER
	RET

DATA laneNumbers<>+0(SB)/8, $0x0706050403020100
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $8

// func siftAVX2(j *sifting)
// It takes eight lanes at a time, from the lane AX. siftGo says in Go what it computes.
TEXT ·siftAVX2(SB), NOSPLIT, $0-8
	MOVQ         j+0(FP), DI
	MOVQ         sifting_sieve(DI), SI
	MOVQ         sifting_differ(DI), R8
	MOVQ         sifting_both(DI), R9
	LEAQ         sifting_passed(DI), R10
	MOVL         sifting_lanes(DI), CX
	VMOVQ        Sieve_Shift(SI), X7
	VPBROADCASTD sifting_split(DI), Y8
	VPBROADCASTD sifting_left(DI), Y9
	VPBROADCASTD sifting_right(DI), Y10
	VPBROADCASTD sifting_less(DI), Y11
	VPMOVZXBD    laneNumbers<>(SB), Y12
	MOVQ         $8, AX
	VMOVQ        AX, X13
	VPBROADCASTD X13, Y13
	VPXOR        Y14, Y14, Y14
	XORQ         AX, AX

eight:
	VMOVDQU   Sieve_Called(SI)(AX*4), Y0
	VPSUBD    (R9)(AX*4), Y0, Y0
	VPMAXSD   Y14, Y0, Y0
	VPADDD    (R8)(AX*4), Y0, Y0
	VPSUBD    Y11, Y0, Y0
	VPMULLD   Sieve_Scale(SI)(AX*4), Y0, Y0
	VPSRAD    X7, Y0, Y0
	VPCMPGTD  Y12, Y8, Y1
	VPBLENDVB Y1, Y9, Y10, Y1
	VPMINSD   Sieve_Offset(SI)(AX*4), Y1, Y1
	VPADDD    Y1, Y0, Y0
	VPCMPGTD  Sieve_Bound(SI)(AX*4), Y0, Y0
	VMOVMSKPS Y0, BX
	NOTL      BX
	MOVB      BX, (R10)
	INCQ      R10
	VPADDD    Y13, Y12, Y12
	ADDQ      $8, AX
	CMPQ      AX, CX
	JLT       eight
	VZEROUPPER
	RET
