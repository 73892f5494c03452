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

	// The last load overlaps the one before, and the bits that both have are shifted out. A bit after its own stands for the end.
	MARK(-32(SI)(DX*1))
	ADDQ CX, DI
	ANDL $31, DX
	MOVL $32, CX
	SUBL DX, CX
	BTSQ $32, AX
	SHRQ CX, AX
	MOVL AX, (DI)
	VZEROUPPER
	RET

// ANY leaves in AX a bit for each of the 32 bytes from an index on that is one of those in Y0, Y1 and Y2.
#define ANY(index) \
	VMOVDQU   (SI)(index*1), Y3 \
	VPCMPEQB  Y3, Y0, Y4        \
	VPCMPEQB  Y3, Y1, Y5        \
	VPCMPEQB  Y3, Y2, Y3        \
	VPOR      Y4, Y5, Y4        \
	VPOR      Y4, Y3, Y3        \
	VPMOVMSKB Y3, AX

// func nextOfAVX2(text *byte, from, n int, a, b, c byte) int
TEXT ·nextOfAVX2(SB), NOSPLIT, $0-40
	MOVQ text+0(FP), SI
	MOVQ from+8(FP), BX
	MOVQ n+16(FP), DX
	VPBROADCASTB a+24(FP), Y0
	VPBROADCASTB b+25(FP), Y1
	VPBROADCASTB c+26(FP), Y2
	SUBQ $32, DX
	JMP  more

whole:
	ANY(BX)
	TESTL AX, AX
	JNZ   found
	ADDQ  $32, BX

more:
	CMPQ BX, DX
	JLE  whole

	// The last load overlaps the one before. A bit after its own stands for the end of the text.
	ANY(DX)
	BTSQ $32, AX
	MOVQ BX, CX
	SUBQ DX, CX
	SHRQ CX, AX

found:
	TZCNTQ AX, AX
	ADDQ   BX, AX
	MOVQ   AX, ret+32(FP)
	VZEROUPPER
	RET
