//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA digitRange<>+0(SB)/2, $"0\x09"
GLOBL digitRange<>(SB), RODATA|NOPTR, $2

// WINDOW loads Y2 with the 32 bytes from an index on, or with the last 32 of the text. CX is how many come before the index.
#define WINDOW(index) \
	MOVQ    index, AX \
	CMPQ    AX, DX    \
	CMOVQGT DX, AX    \
	MOVQ    index, CX \
	SUBQ    AX, CX    \
	VMOVDQU (SI)(AX*1), Y2

// DIFFERS clears the zero flag unless the window has the lead in R10. It jumps to done if that is nil.
#define DIFFERS \
	TESTQ     R10, R10 \
	JZ        done     \
	MOVQ      R10, AX  \
	SUBQ      CX, AX   \
	VPCMPEQB  (Lead_window+const_MaxLead)(AX), Y2, Y3 \
	VPMOVMSKB Y3, AX   \
	SHRQ      CX, AX   \
	NOTL      AX       \
	TESTL     AX, Lead_mask(R10)

// func followAVX2(at *Lead, text *byte, n int, marks *byte, i int, notes *Note, room int) (last *Lead, end, noted int)
//
// DI is the last lead that has been passed, and BX the index after its value. R10 is the next lead, and
// its value is from R11 to R12.
TEXT ·followAVX2(SB), NOSPLIT, $0-80
	MOVQ at+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ n+16(FP), R13
	MOVQ marks+24(FP), R14
	MOVQ i+32(FP), BX
	MOVQ notes+40(FP), R8
	MOVQ room+48(FP), R9
	LEAQ -32(R13), DX
	VPBROADCASTB digitRange<>+0(SB), Y0
	VPBROADCASTB digitRange<>+1(SB), Y1

lead:
	WINDOW(BX)
	MOVQ Lead_Next(DI), R10
	DIFFERS
	JNZ  other

value:
	MOVQ Lead_size(R10), R11
	ADDQ BX, R11
	MOVQ R11, R12
	CMPB Lead_value(R10), $const_StringValue
	JNE  literal

string:
	MOVQ   R12, AX
	SHRQ   $3, AX
	MOVL   R12, CX
	ANDL   $7, CX
	MOVQ   (R14)(AX*1), AX
	SHRQ   CX, AX
	TESTQ  AX, AX
	JZ     longString
	TZCNTQ AX, AX
	ADDQ   AX, R12
	CMPQ   R12, R13
	JEQ    done
	CMPB   (SI)(R12*1), $'"'
	JNE    done
	LEAQ   1(R12), BX

passed:
	MOVQ R10, DI
	CMPB Lead_noted(DI), $0
	JEQ  lead
	MOVL Lead_ID(DI), AX
	MOVL AX, Note_ID(R8)
	MOVL R11, Note_Start(R8)
	MOVL R12, Note_End(R8)
	ADDQ $Note__size, R8
	DECQ R9
	JNZ  lead

done:
	MOVQ DI, last+56(FP)
	MOVQ BX, end+64(FP)
	MOVQ room+48(FP), AX
	SUBQ R9, AX
	MOVQ AX, noted+72(FP)
	VZEROUPPER
	RET

other:
	MOVQ Lead_Other(DI), R10
	DIFFERS
	JZ   value
	JMP  done

longString:
	ANDQ $-8, R12
	ADDQ $64, R12
	JMP  string

literal:
	CMPB Lead_value(R10), $const_LiteralValue
	JLT  done
	JGT  noValue

	// R15 gets a bit for each byte from the value on that is no digit, or is past the window.
	WINDOW(R11)
	VPSUBB    Y0, Y2, Y2
	VPMINUB   Y1, Y2, Y3
	VPCMPEQB  Y2, Y3, Y2
	VPMOVMSKB Y2, R15
	SHRQ      CX, R15
	NOTQ      R15
	TZCNTQ    R15, CX
	TESTQ     CX, CX
	JZ        word
	ADDQ      CX, R12
	CMPQ      R12, R13
	JEQ       done
	CMPB      (SI)(R11*1), $'0'
	JNE       point
	CMPQ      CX, $1
	JNE       done

point:
	CMPB   (SI)(R12*1), $'.'
	JNE    after
	INCL   CX
	SHRQ   CX, R15
	TZCNTQ R15, CX
	TESTQ  CX, CX
	JZ     done
	LEAQ   1(R12)(CX*1), R12

last:
	CMPQ R12, R13
	JEQ  done

after:
	MOVBLZX (SI)(R12*1), AX
	CMPB    AX, $','
	JEQ     ended
	CMPB    AX, $'}'
	JNE     done

ended:
	MOVQ R12, BX
	JMP  passed

word:
	ADDQ $4, R12
	CMPQ R12, R13
	JGE  done
	MOVL (SI)(R11*1), AX
	CMPL AX, $0x65757274 // true
	JEQ  after
	CMPL AX, $0x6c6c756e // null
	JEQ  after
	CMPL AX, $0x736c6166 // fals
	JNE  done
	CMPB (SI)(R12*1), $'e'
	JNE  done
	INCQ R12
	JMP  last

noValue:
	MOVQ R10, DI
	MOVQ R11, BX
	JMP  done
