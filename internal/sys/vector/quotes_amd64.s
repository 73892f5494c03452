//go:build !purego

#include "textflag.h"

DATA quoteAndBackslash<>+0(SB)/2, $"\"\\"
GLOBL quoteAndBackslash<>(SB), RODATA|NOPTR, $2

// MARK leaves in AX a bit for each of the 32 bytes at an address.
#define MARK(address) \
	VMOVDQU   address, Y2 \
	VPCMPEQB  Y2, Y0, Y3  \
	VPCMPEQB  Y2, Y1, Y2  \
	VPOR      Y2, Y3, Y2  \
	VPMOVMSKB Y2, AX

// func markQuotesAVX2(marks, text *byte, n int)
TEXT ·markQuotesAVX2(SB), NOSPLIT, $0-24
	MOVQ marks+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ n+16(FP), DX
	VPBROADCASTB quoteAndBackslash<>+0(SB), Y0
	VPBROADCASTB quoteAndBackslash<>+1(SB), Y1
	MOVQ DX, BX
	ANDQ $-32, BX
	XORL CX, CX

whole:
	MARK((SI)(CX*8))
	MOVL AX, (DI)(CX*1)
	ADDQ $4, CX
	SUBQ $32, BX
	JNZ  whole

	// The last load overlaps the one before, and the bits that both have are shifted out.
	MARK(-32(SI)(DX*1))
	ADDQ CX, DI
	MOVL DX, CX
	NEGL CX
	SHRL CX, AX
	MOVL AX, (DI)
	VZEROUPPER
	RET
