//go:build !purego

#include "textflag.h"

// func markQuotesNEON(marks, text *byte, n int)
TEXT ·markQuotesNEON(SB), NOSPLIT, $0-24
	MOVD  marks+0(FP), R0
	MOVD  text+8(FP), R1
	MOVD  n+16(FP), R2
	VMOVI $0x22, V0.B16 // a quote
	VMOVI $0x5c, V1.B16 // a backslash
	MOVD  $0x8040201008040201, R3
	VDUP  R3, V2.D2

	// Each byte keeps its own bit of eight, and three additions of neighbours gather those.
loop:
	VLD1.P 16(R1), [V3.B16]
	VCMEQ  V0.B16, V3.B16, V4.B16
	VCMEQ  V1.B16, V3.B16, V3.B16
	VORR   V4.B16, V3.B16, V3.B16
	VAND   V2.B16, V3.B16, V3.B16
	VADDP  V3.B16, V3.B16, V3.B16
	VADDP  V3.B16, V3.B16, V3.B16
	VADDP  V3.B16, V3.B16, V3.B16
	VMOV   V3.H[0], R3
	MOVH.P R3, 2(R0)
	SUBS   $16, R2
	BNE    loop
	RET

// func passOthersNEON(text *byte, n int, a, b, c byte) int
TEXT ·passOthersNEON(SB), NOSPLIT, $0-32
	MOVD  text+0(FP), R0
	MOVD  n+8(FP), R1
	MOVBU a+16(FP), R2
	VDUP  R2, V0.B16
	MOVBU b+17(FP), R2
	VDUP  R2, V1.B16
	MOVBU c+18(FP), R2
	VDUP  R2, V2.B16
	MOVD  ZR, R2

loop:
	VLD1.P 16(R0), [V3.B16]
	VCMEQ  V0.B16, V3.B16, V4.B16
	VCMEQ  V1.B16, V3.B16, V5.B16
	VCMEQ  V2.B16, V3.B16, V3.B16
	VORR   V4.B16, V5.B16, V4.B16
	VORR   V4.B16, V3.B16, V3.B16
	VMOV   V3.D[0], R3
	CBNZ   R3, found
	ADD    $8, R2
	VMOV   V3.D[1], R3
	CBNZ   R3, found
	ADD    $8, R2
	CMP    R1, R2
	BNE    loop
	MOVD   R2, ret+24(FP)
	RET

found:
	RBIT R3, R3
	CLZ  R3, R3
	ADD  R3>>3, R2
	MOVD R2, ret+24(FP)
	RET
