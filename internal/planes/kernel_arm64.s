//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// NEON takes the group in four turns of four lanes, at the byte offset R10, in
// V24 and V25. R1 to R4 walk the rows, R5 the held group and R6 the plane counts.
// R7 counts the words left, and R8 the planes. V0 to V7 gather the differences of
// a word, V8 to V11 count them, and V12 to V15 count the calls. compareGo says in
// Go what this computes.

#define ZERO4(a, b, c, d) \
	VEOR a.B16, a.B16, a.B16; \
	VEOR b.B16, b.B16, b.B16; \
	VEOR c.B16, c.B16, c.B16; \
	VEOR d.B16, d.B16, d.B16

#define LOAD_HELD \
	VLD1 (R5), [V24.D2, V25.D2]; \
	ADD  $(8*const_group), R5

#define DIFFER(row, x0, x1) \
	VLD1R.P 8(row), [V26.D2]; \
	VEOR    V26.B16, V24.B16, V27.B16; \
	VEOR    V26.B16, V25.B16, V28.B16; \
	VORR    V27.B16, x0.B16, x0.B16; \
	VORR    V28.B16, x1.B16, x1.B16

#define FOLD1(shift, x) \
	VUSHR $shift, x.D2, V27.D2; \
	VORR  V27.B16, x.B16, x.B16

#define FOLD(shift) \
	CMP $shift, R11; \
	BGT count; \
	FOLD1(shift, V0); \
	FOLD1(shift, V1); \
	FOLD1(shift, V2); \
	FOLD1(shift, V3); \
	FOLD1(shift, V4); \
	FOLD1(shift, V5); \
	FOLD1(shift, V6); \
	FOLD1(shift, V7)

// Pairwise addition leaves four bytes for each lane, which two shifts add into the lowest. V31 masks that.
#define POPCOUNT(x0, x1, sum) \
	VCNT  x0.B16, x0.B16; \
	VCNT  x1.B16, x1.B16; \
	VADDP x1.B16, x0.B16, x0.B16; \
	VUSRA $16, x0.S4, x0.S4; \
	VUSRA $8, x0.S4, x0.S4; \
	VAND  V31.B16, x0.B16, x0.B16; \
	VADD  x0.S4, sum.S4, sum.S4

#define COUNT(row, x0, x1, differ, both) \
	VLD1R.P 8(row), [V26.D2]; \
	VAND    V26.B16, V24.B16, V27.B16; \
	VAND    V26.B16, V25.B16, V28.B16; \
	VAND    V27.B16, x0.B16, x0.B16; \
	VAND    V28.B16, x1.B16, x1.B16; \
	POPCOUNT(x0, x1, differ); \
	POPCOUNT(V27, V28, both)

#define STORE(offset, sum) \
	MOVD $(offset), R8; \
	ADD  R9, R8; \
	VST1 [sum.S4], (R8)

// func compareNEON(j *job)
TEXT ·compareNEON(SB), NOSPLIT, $0-8
	MOVD j+0(FP), R0
	MOVD job_differ(R0), R9
	MOVD job_span(R0), R11
	MOVD $0xff, R8
	VDUP R8, V31.S4
	MOVD $0, R10

turn:
	LDP  (job_rows+0)(R0), (R1, R2)
	LDP  (job_rows+16)(R0), (R3, R4)
	MOVD job_held(R0), R5
	ADD  R10, R5
	MOVD job_planes(R0), R6
	MOVD job_words(R0), R7
	ZERO4(V8, V9, V10, V11)
	ZERO4(V12, V13, V14, V15)

word:
	ZERO4(V0, V1, V2, V3)
	ZERO4(V4, V5, V6, V7)
	MOVBU.P 1(R6), R8
	CBZ     R8, count

plane:
	LOAD_HELD
	DIFFER(R1, V0, V1)
	DIFFER(R2, V2, V3)
	DIFFER(R3, V4, V5)
	DIFFER(R4, V6, V7)
	SUB  $1, R8
	CBNZ R8, plane
	FOLD(32)
	FOLD(16)
	FOLD(8)

count:
	LOAD_HELD
	COUNT(R1, V0, V1, V8, V12)
	COUNT(R2, V2, V3, V9, V13)
	COUNT(R3, V4, V5, V10, V14)
	COUNT(R4, V6, V7, V11, V15)
	SUB  $1, R7
	CBNZ R7, word

	STORE(0*const_rowBytes, V8)
	STORE(1*const_rowBytes, V9)
	STORE(2*const_rowBytes, V10)
	STORE(3*const_rowBytes, V11)
	STORE(0*const_rowBytes+const_bothBytes, V12)
	STORE(1*const_rowBytes+const_bothBytes, V13)
	STORE(2*const_rowBytes+const_bothBytes, V14)
	STORE(3*const_rowBytes+const_bothBytes, V15)
	ADD $16, R9
	ADD $32, R10
	CMP $(8*const_group), R10
	BLT turn
	RET
