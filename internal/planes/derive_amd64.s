//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Y0 to Y7 hold the counts of all 128 lanes. SI walks the terms, CX counts them, and AX
// points at the held codes of a term's locus. deriveGo says in Go what this computes. The codes
// come from the second-level cache, which bounds the speed, so wider vectors have little to add.

#define EACH(step, arg) \
	step(0, Y0, arg); \
	step(32, Y1, arg); \
	step(64, Y2, arg); \
	step(96, Y3, arg); \
	step(128, Y4, arg); \
	step(160, Y5, arg); \
	step(192, Y6, arg); \
	step(224, Y7, arg)

#define BEGIN(at, counts, offset) \
	VPADDW at(AX), offset, counts

// A match is all ones, which is −1.
#define MATCH(at, counts, op) \
	VPCMPEQW at(AX), Y8, Y9; \
	op       Y9, counts, counts

#define TERM(op) \
	MOVWQZX      (SI), AX; \
	SHLQ         $8, AX; \
	ADDQ         DX, AX; \
	VPBROADCASTW 2(SI), Y8; \
	VPAND        Y10, Y8, Y8; \
	EACH(MATCH, op); \
	ADDQ         $4, SI

#define FINISH(at, counts, flip) \
	VMOVDQU      counts, at(AX); \
	VPADDW       at(BX), counts, Y8; \
	VPXOR        flip, Y8, Y8; \
	VPSUBW       flip, Y8, Y8; \
	VEXTRACTI128 $1, Y8, X9; \
	VPMOVZXWD    X8, Y8; \
	VPMOVZXWD    X9, Y9; \
	VMOVDQU      Y8, (2*at)(CX); \
	VMOVDQU      Y9, (2*at+32)(CX)

// func deriveAVX2(d *derivation)
TEXT ·deriveAVX2(SB), NOSPLIT, $0-8
	MOVQ         d+0(FP), DI
	MOVQ         derivation_codes(DI), DX
	MOVQ         derivation_terms(DI), SI
	MOVQ         derivation_from(DI), AX
	VPBROADCASTW derivation_offset(DI), Y8
	VPBROADCASTW derivation_mask(DI), Y10
	VPBROADCASTW derivation_flip(DI), Y11
	EACH(BEGIN, Y8)
	MOVQ         derivation_minus(DI), CX
	JMP          nextMinus

minus:
	TERM(VPADDW)

nextMinus:
	DECQ CX
	JGE  minus
	MOVQ derivation_plus(DI), CX
	JMP  nextPlus

plus:
	TERM(VPSUBW)

nextPlus:
	DECQ CX
	JGE  plus
	MOVQ derivation_to(DI), AX
	MOVQ derivation_addend(DI), BX
	MOVQ derivation_wide(DI), CX
	EACH(FINISH, Y11)
	VZEROUPPER
	RET
