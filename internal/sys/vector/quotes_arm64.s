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
