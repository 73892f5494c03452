//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These move the two halves of 16 bytes on by foldSize. They are x^(1024+32) and x^(1024-32) modulo
// the polynomial of CRC-32, with their bits in its order, and shifted left by one.
#define FIRST_FACTOR  0x1e88ef372
#define SECOND_FACTOR 0x14a7fe880

#define FACTORS Y4

// FOLD moves a sum on by foldSize bytes, and adds the text that is there.
#define FOLD(offset, sum) \
	VPCLMULQDQ $0x00, FACTORS, sum, Y5  \
	VPCLMULQDQ $0x11, FACTORS, sum, sum \
	VPXOR      offset(SI), Y5, Y5       \
	VPXOR      Y5, sum, sum

// func foldVPCLMULQDQ(folded *[foldSize]byte, remainder uint32, text []byte)
TEXT ·foldVPCLMULQDQ(SB), NOSPLIT, $0-40
	MOVQ text_base+16(FP), SI
	MOVQ text_len+24(FP), DX
	LEAQ -const_foldSize(SI)(DX*1), DX // the last place to load from

	MOVQ        $FIRST_FACTOR, AX
	VMOVQ       AX, X4
	MOVQ        $SECOND_FACTOR, AX
	VPINSRQ     $1, AX, X4, X4
	VINSERTI128 $1, X4, FACTORS, FACTORS

	MOVL    remainder+8(FP), AX
	VMOVD   AX, X0
	VPXOR   (SI), Y0, Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3

loop:
	ADDQ $const_foldSize, SI
	FOLD(0, Y0)
	FOLD(32, Y1)
	FOLD(64, Y2)
	FOLD(96, Y3)
	CMPQ SI, DX
	JB   loop

	MOVQ    folded+0(FP), DI
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	VZEROUPPER
	RET

// func extendedFeatures() uint32
TEXT ·extendedFeatures(SB), NOSPLIT, $0-4
	MOVL $7, AX
	XORL CX, CX
	CPUID
	MOVL CX, ret+0(FP)
	RET
