//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "places_amd64.h"

// RARE marks in dst the positions from AX+at where the first two bytes agree.
#define RARE(at, dst) \
	VPCMPEQB at(R8)(AX*1), Y0, dst \
	VPCMPEQB at(R9)(AX*1), Y1, Y8  \
	VPAND    Y8, dst, dst

// ALSO keeps the marks where one more place has its value.
#define ALSO(at, place, value, marks) \
	VPCMPEQB at(place)(AX*1), value, Y8 \
	VPAND    Y8, marks, marks

// REST keeps the marks where the other places agree too, and leaves them in BX.
#define REST(at, marks) \
	ALSO(at, R10, Y2, marks)  \
	ALSO(at, R11, Y3, marks)  \
	ALSO(at, R12, Y10, marks) \
	ALSO(at, R13, Y11, marks) \
	ALSO(at, R14, Y12, marks) \
	ALSO(at, R15, Y13, marks) \
	VPMOVMSKB marks, BX

// func indexProbeAVX2(p *Probe, text *byte, n int) int
TEXT ·indexProbeAVX2(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ n+16(FP), CX
	PROBE_PLACES
	VPBROADCASTB (Probe_value+0)(DI), Y0
	VPBROADCASTB (Probe_value+1)(DI), Y1
	VPBROADCASTB (Probe_value+2)(DI), Y2
	VPBROADCASTB (Probe_value+3)(DI), Y3
	VPBROADCASTB (Probe_value+4)(DI), Y10
	VPBROADCASTB (Probe_value+5)(DI), Y11
	VPBROADCASTB (Probe_value+6)(DI), Y12
	VPBROADCASTB (Probe_value+7)(DI), Y13
	XORL AX, AX
	LEAQ -128(CX), DX
	JMP  more

	PCALIGN $32
wide:
	RARE(0, Y4)
	RARE(32, Y5)
	RARE(64, Y6)
	RARE(96, Y7)
	VPOR      Y4, Y5, Y8
	VPOR      Y6, Y7, Y9
	VPOR      Y8, Y9, Y8
	VPMOVMSKB Y8, BX
	TESTL     BX, BX
	JNZ       near
	SUBQ      $-128, AX
more:
	CMPQ AX, DX
	JLE  wide
	LEAQ -32(CX), DX

narrow:
	CMPQ    AX, CX
	JGE     none
	CMPQ    AX, DX
	CMOVQGT DX, AX
	RARE(0, Y4)
	REST(0, Y4)
	TESTL   BX, BX
	JNZ     found
	ADDQ    $32, AX
	JMP     narrow

near:
	REST(32, Y5)
	MOVQ BX, SI
	SHLQ $32, SI
	REST(0, Y4)
	ORQ  SI, BX
	JNZ  found
	REST(96, Y7)
	MOVQ BX, SI
	SHLQ $32, SI
	REST(64, Y6)
	ADDQ $64, AX
	ORQ  SI, BX
	JNZ  found
	ADDQ $64, AX
	JMP  more

found:
	TZCNTQ BX, BX
	LEAQ   (AX)(BX*1), CX
none:
	VZEROUPPER
	MOVQ CX, ret+24(FP)
	RET

// FIT leaves in dst the buckets that each of 32 bytes fits at one place.
#define FIT(place, low, high, dst) \
	VMOVDQU (place)(AX*1), Y10 \
	VPSRLW  $4, Y10, Y11       \
	VPAND   Y8, Y10, Y10       \
	VPAND   Y8, Y11, Y11       \
	VPSHUFB Y10, low, Y10      \
	VPSHUFB Y11, high, Y11     \
	VPAND   Y10, Y11, dst

// FIT_LOW is FIT by the low four bits alone, for the bytes from AX+at.
#define FIT_LOW(at, place, low, dst) \
	VPAND   at(place)(AX*1), Y8, dst \
	VPSHUFB dst, low, dst

// FIT_ALL_LOW adds to Y12 the buckets that fit in that way at all places.
#define FIT_ALL_LOW(at) \
	FIT_LOW(at, R8, Y0, Y10)  \
	FIT_LOW(at, R9, Y1, Y11)  \
	FIT_LOW(at, R10, Y2, Y13) \
	FIT_LOW(at, R11, Y3, Y14) \
	VPAND Y11, Y10, Y10       \
	VPAND Y14, Y13, Y13       \
	VPAND Y13, Y10, Y10       \
	VPOR  Y10, Y12, Y12

// The sieve takes turns between two loops. The rough one looks only at the low four bits of
// each byte, which is less than half the work and rules out most text for a few strings. Where
// it stops, the exact one takes over for R12 bytes. That stretch doubles each time that the
// rough loop stops within SOON bytes.
#define SOON 1024
#define MIN_STRETCH 128
#define MAX_STRETCH 65536

// func indexSieveAVX2(s *Sieve, text *byte, n int) int
TEXT ·indexSieveAVX2(SB), NOSPLIT, $0-32
	MOVQ s+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ n+16(FP), CX
	SIEVE_PLACES
	VBROADCASTI128 (Sieve_low+0)(DI), Y0
	VBROADCASTI128 (Sieve_low+16)(DI), Y1
	VBROADCASTI128 (Sieve_low+32)(DI), Y2
	VBROADCASTI128 (Sieve_low+48)(DI), Y3
	VBROADCASTI128 (Sieve_high+0)(DI), Y4
	VBROADCASTI128 (Sieve_high+16)(DI), Y5
	VBROADCASTI128 (Sieve_high+32)(DI), Y6
	VBROADCASTI128 (Sieve_high+48)(DI), Y7
	MOVL         $15, AX
	VMOVD        AX, X8
	VPBROADCASTB X8, Y8
	VPXOR        Y9, Y9, Y9
	XORL         AX, AX
	LEAQ         -32(CX), DX  // the last position of the exact loop
	LEAQ         -128(CX), DI // and of the rough one
	MOVL         $(4*MIN_STRETCH), R12

stretch:
	LEAQ    -32(AX)(R12*1), SI
	CMPQ    SI, DX
	CMOVQGT DX, SI
	CMPQ    AX, DX
	CMOVQGT DX, AX

	PCALIGN $32
exact:
	FIT(R8, Y0, Y4, Y12)
	FIT(R9, Y1, Y5, Y13)
	VPAND     Y13, Y12, Y12
	FIT(R10, Y2, Y6, Y13)
	FIT(R11, Y3, Y7, Y14)
	VPAND     Y14, Y13, Y13
	VPAND     Y13, Y12, Y12
	VPCMPEQB  Y9, Y12, Y12
	VPMOVMSKB Y12, BX
	XORL      $-1, BX
	JNZ       found
	ADDQ      $32, AX
	CMPQ      AX, SI
	JLE       exact
	LEAQ      SOON(AX), SI
	JMP       more

	PCALIGN $32
rough:
	VPXOR  Y12, Y12, Y12
	FIT_ALL_LOW(0)
	FIT_ALL_LOW(32)
	FIT_ALL_LOW(64)
	FIT_ALL_LOW(96)
	VPTEST Y12, Y12
	JNZ    stopped
	SUBQ   $-128, AX
more:
	CMPQ AX, DI
	JLE  rough
	CMPQ AX, CX
	JGE  none

stopped:
	ADDQ    R12, R12
	MOVL    $MAX_STRETCH, BX
	CMPQ    R12, BX
	CMOVQGT BX, R12
	MOVL    $MIN_STRETCH, BX
	CMPQ    AX, SI
	CMOVQGE BX, R12
	JMP     stretch

found:
	TZCNTL BX, BX
	LEAQ   (AX)(BX*1), CX
none:
	VZEROUPPER
	MOVQ CX, ret+24(FP)
	RET

// TALLY folds 32 bytes into the running minimum and adds one to each byte of
// sums where they equal Y0.
#define TALLY(at, least, sums) \
	VMOVDQU  at(SI), Y8       \
	VPMINUB  Y8, least, least \
	VPCMPEQB Y8, Y0, Y8       \
	VPSUBB   Y8, sums, sums

// func countAndFindNULAVX2(text *byte, n int, c byte) (count int, nul bool)
TEXT ·countAndFindNULAVX2(SB), NOSPLIT, $0-33
	MOVQ         text+0(FP), SI
	MOVQ         n+8(FP), CX
	VPBROADCASTB c+16(FP), Y0
	VPCMPEQB     Y1, Y1, Y1   // Y1, Y2: the least bytes seen
	VPCMPEQB     Y2, Y2, Y2
	VPXOR        Y3, Y3, Y3   // four 64-bit counts
	VPXOR        Y9, Y9, Y9

round:
	// A byte-sized sum takes 63 steps of four before it may overflow.
	MOVQ    CX, DX
	SHRQ    $7, DX
	JZ      total
	MOVL    $63, AX
	CMPQ    DX, AX
	CMOVQGT AX, DX
	VPXOR   Y4, Y4, Y4
	VPXOR   Y5, Y5, Y5
	VPXOR   Y6, Y6, Y6
	VPXOR   Y7, Y7, Y7

	PCALIGN $32
wide:
	TALLY(0, Y1, Y4)
	TALLY(32, Y2, Y5)
	TALLY(64, Y1, Y6)
	TALLY(96, Y2, Y7)
	SUBQ    $-128, SI
	ADDQ    $-128, CX
	DECQ    DX
	JNZ     wide
	VPADDB  Y4, Y5, Y4
	VPADDB  Y6, Y7, Y6
	VPADDB  Y4, Y6, Y4
	VPSADBW Y9, Y4, Y4
	VPADDQ  Y4, Y3, Y3
	JMP     round

total:
	VEXTRACTI128 $1, Y3, X4
	VPADDQ       X4, X3, X3
	VMOVQ        X3, AX
	VPEXTRQ      $1, X3, BX
	ADDQ         BX, AX

narrow:
	// With fewer than 32 bytes left, the load moves back over bytes that are
	// already counted, and the shift drops them.
	TESTQ CX, CX
	JZ    done
	MOVQ  CX, DX
	XORL  CX, CX
	SUBQ  $32, DX
	JGE   load
	ADDQ  DX, SI
	SUBQ  DX, CX
	XORL  DX, DX
load:
	VMOVDQU   (SI), Y8
	VPMINUB   Y8, Y1, Y1
	VPCMPEQB  Y8, Y0, Y8
	VPMOVMSKB Y8, BX
	SHRL      CX, BX
	POPCNTL   BX, BX
	ADDQ      BX, AX
	ADDQ      $32, SI
	MOVQ      DX, CX
	JMP       narrow

done:
	VPMINUB   Y1, Y2, Y1
	VPCMPEQB  Y9, Y1, Y1
	VPMOVMSKB Y1, BX
	VZEROUPPER
	MOVQ      AX, count+24(FP)
	TESTL     BX, BX
	SETNE     nul+32(FP)
	RET

// func lastIndexByteAVX2(text *byte, n int, c byte) int
TEXT ·lastIndexByteAVX2(SB), NOSPLIT, $0-32
	MOVQ         text+0(FP), SI
	MOVQ         n+8(FP), AX
	VPBROADCASTB c+16(FP), Y0
	XORL         DX, DX

loop:
	SUBQ      $32, AX
	CMOVQLT   DX, AX
	VPCMPEQB  (SI)(AX*1), Y0, Y1
	VPMOVMSKB Y1, BX
	TESTL     BX, BX
	JNZ       found
	TESTQ     AX, AX
	JNZ       loop
	VZEROUPPER
	MOVQ      $-1, ret+24(FP)
	RET

found:
	BSRL BX, BX
	ADDQ BX, AX
	VZEROUPPER
	MOVQ AX, ret+24(FP)
	RET

// func replaceAVX2(text *byte, n int, from, to byte)
TEXT ·replaceAVX2(SB), NOSPLIT, $0-18
	MOVQ         text+0(FP), SI
	MOVQ         n+8(FP), AX
	VPBROADCASTB from+16(FP), Y0
	VPBROADCASTB to+17(FP), Y1
	XORL         DX, DX

loop:
	SUBQ      $32, AX
	CMOVQLT   DX, AX
	VMOVDQU   (SI)(AX*1), Y2
	VPCMPEQB  Y2, Y0, Y3
	VPBLENDVB Y3, Y1, Y2, Y2
	VMOVDQU   Y2, (SI)(AX*1)
	TESTQ     AX, AX
	JNZ       loop
	VZEROUPPER
	RET
