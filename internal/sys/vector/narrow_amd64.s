//go:build !purego

#include "textflag.h"

// func narrowBlocks(dst, src []byte, others uint64, shift uint) int
TEXT ·narrowBlocks(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	MOVQ others+48(FP), X6
	MOVQ shift+56(FP), X7
	PUNPCKLQDQ X6, X6
	PXOR X5, X5
	XORQ AX, AX
	ANDQ $-16, CX

loop:
	CMPQ AX, CX
	JEQ  done
	MOVOU (SI)(AX*2), X0
	MOVOU 16(SI)(AX*2), X1
	MOVO X0, X2
	POR  X1, X2
	PAND X6, X2
	PCMPEQB X5, X2
	PMOVMSKB X2, DX
	CMPL DX, $0xffff
	JNE  done
	PSRLW X7, X0
	PSRLW X7, X1
	PACKUSWB X1, X0
	MOVOU X0, (DI)(AX*1)
	ADDQ $16, AX
	JMP  loop

done:
	MOVQ AX, ret+64(FP)
	RET
