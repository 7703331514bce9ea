//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// V0 to V15 hold the counts of all 128 lanes. R2 walks the terms, R3 counts them, and R4
// walks the held codes of a term's locus. deriveGo says in Go what this computes.

#define EACH(step, arg) \
	step(V0, V1, arg); \
	step(V2, V3, arg); \
	step(V4, V5, arg); \
	step(V6, V7, arg); \
	step(V8, V9, arg); \
	step(V10, V11, arg); \
	step(V12, V13, arg); \
	step(V14, V15, arg)

#define BEGIN(a, b, offset) \
	VLD1.P 32(R4), [a.H8, b.H8]; \
	VADD   offset.H8, a.H8, a.H8; \
	VADD   offset.H8, b.H8, b.H8

// A match is all ones, which is −1.
#define MATCH(a, b, op) \
	VLD1.P 32(R4), [V16.H8, V17.H8]; \
	VCMEQ  V20.H8, V16.H8, V16.H8; \
	VCMEQ  V20.H8, V17.H8, V17.H8; \
	op     V16.H8, a.H8, a.H8; \
	op     V17.H8, b.H8, b.H8

#define TERM(op) \
	MOVHU (R2), R4; \
	ADD   R4<<8, R1, R4; \
	MOVHU 2(R2), R5; \
	AND   R6, R5; \
	VDUP  R5, V20.H8; \
	EACH(MATCH, op); \
	ADD   $4, R2

#define WIDEN(counts, flip) \
	VLD1.P 16(R5), [V18.H8]; \
	VADD   counts.H8, V18.H8, V18.H8; \
	VEOR   flip.B16, V18.B16, V18.B16; \
	VSUB   flip.H8, V18.H8, V18.H8; \
	VUXTL  V18.H4, V16.S4; \
	VUXTL2 V18.H8, V17.S4; \
	VST1.P [V16.S4, V17.S4], 32(R6)

#define FINISH(a, b, flip) \
	VST1.P [a.H8, b.H8], 32(R4); \
	WIDEN(a, flip); \
	WIDEN(b, flip)

// func deriveNEON(d *derivation)
TEXT ·deriveNEON(SB), NOSPLIT, $0-8
	MOVD  d+0(FP), R0
	MOVD  derivation_codes(R0), R1
	MOVD  derivation_terms(R0), R2
	MOVD  derivation_from(R0), R4
	MOVHU derivation_mask(R0), R6
	MOVHU derivation_offset(R0), R5
	VDUP  R5, V20.H8
	EACH(BEGIN, V20)
	MOVD  derivation_minus(R0), R3
	B     nextMinus

minus:
	TERM(VADD)

nextMinus:
	SUBS $1, R3
	BGE  minus
	MOVD derivation_plus(R0), R3
	B    nextPlus

plus:
	TERM(VSUB)

nextPlus:
	SUBS  $1, R3
	BGE   plus
	MOVHU derivation_flip(R0), R5
	VDUP  R5, V20.H8
	MOVD  derivation_to(R0), R4
	MOVD  derivation_addend(R0), R5
	MOVD  derivation_wide(R0), R6
	EACH(FINISH, V20)
	RET
