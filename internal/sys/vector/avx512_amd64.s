//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "places_amd64.h"

// These kernels keep to the registers from Z16 on, which need no VZEROUPPER.

// DIFFER adds to dst the bits in which 64 bytes of a place differ from its value.
#define DIFFER(at, place, value, dst) VPTERNLOGQ $0xf6, at(place)(AX*1), value, dst

// RARE leaves a zero in dst for each position from AX+at where the first three places agree.
#define RARE(at, dst) \
	VPXORQ at(R8)(AX*1), Z16, dst \
	DIFFER(at, R9, Z17, dst)      \
	DIFFER(at, R10, Z18, dst)

// REST keeps the zeros where the others agree too.
#define REST(at, dst) \
	DIFFER(at, R11, Z19, dst) \
	DIFFER(at, R12, Z20, dst) \
	DIFFER(at, R13, Z21, dst) \
	DIFFER(at, R14, Z22, dst) \
	DIFFER(at, R15, Z23, dst)

// ZEROS sets the flags by whether v has any, and leaves their positions in BX.
#define ZEROS(v) \
	VPTESTNMB v, v, K1 \
	KMOVQ     K1, BX   \
	TESTQ     BX, BX

// ANY_ZEROS is ZEROS for Z24 to Z27 together.
#define ANY_ZEROS \
	VPMINUB Z24, Z25, Z28 \
	VPMINUB Z26, Z27, Z29 \
	VPMINUB Z28, Z29, Z28 \
	ZEROS(Z28)

// func indexProbeAVX512(p *Probe, text *byte, n int) int
TEXT ·indexProbeAVX512(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ n+16(FP), CX
	PROBE_PLACES
	VPBROADCASTB (Probe_value+0)(DI), Z16
	VPBROADCASTB (Probe_value+1)(DI), Z17
	VPBROADCASTB (Probe_value+2)(DI), Z18
	VPBROADCASTB (Probe_value+3)(DI), Z19
	VPBROADCASTB (Probe_value+4)(DI), Z20
	VPBROADCASTB (Probe_value+5)(DI), Z21
	VPBROADCASTB (Probe_value+6)(DI), Z22
	VPBROADCASTB (Probe_value+7)(DI), Z23

	// After one vector, go on from where the loads of the first place are aligned.
	XORL AX, AX
	RARE(0, Z24)
	REST(0, Z24)
	ZEROS(Z24)
	JNZ  found
	LEAQ 64(R8), AX
	ANDQ $-64, AX
	SUBQ R8, AX
	LEAQ -256(CX), DX
	JMP  more

	PCALIGN $64
wide:
	RARE(0, Z24)
	RARE(64, Z25)
	RARE(128, Z26)
	RARE(192, Z27)
	ANY_ZEROS
	JNZ near
next:
	ADDQ $256, AX
more:
	CMPQ AX, DX
	JLE  wide
	LEAQ -64(CX), DX

narrow:
	CMPQ    AX, CX
	JGE     none
	CMPQ    AX, DX
	CMOVQGT DX, AX
	RARE(0, Z24)
	REST(0, Z24)
	ZEROS(Z24)
	JNZ     found
	ADDQ    $64, AX
	JMP     narrow

near:
	REST(0, Z24)
	REST(64, Z25)
	REST(128, Z26)
	REST(192, Z27)
	ANY_ZEROS
	JZ next

// EARLIER prefers v, which is from AX+at, if it has a zero: without a branch to mispredict.
#define EARLIER(at, v) \
	LEAQ    at(AX), DX \
	ZEROS(v)           \
	CMOVQNE BX, SI     \
	CMOVQNE DX, CX

	EARLIER(192, Z27)
	EARLIER(128, Z26)
	EARLIER(64, Z25)
	EARLIER(0, Z24)
	MOVQ SI, BX
	MOVQ CX, AX

found:
	TZCNTQ BX, BX
	LEAQ   (AX)(BX*1), CX
none:
	MOVQ CX, ret+24(FP)
	RET

// FIT leaves in dst the buckets that each of 64 bytes fits at one place.
#define FIT(place, lower, upper, dst) \
	VMOVDQU64 (place)(AX*1), dst \
	VPERMI2B  upper, lower, dst

// SIFT sets the flags by whether any bucket fits from AX on, and leaves the positions in BX.
#define SIFT \
	FIT(R8, Z16, Z17, Z24)          \
	FIT(R9, Z18, Z19, Z25)          \
	FIT(R10, Z20, Z21, Z26)         \
	FIT(R11, Z22, Z23, Z27)         \
	VPTERNLOGQ $0x80, Z26, Z25, Z24 \
	VPTESTMB   Z24, Z27, K1         \
	KMOVQ      K1, BX               \
	TESTQ      BX, BX

// func indexSieveAVX512(s *Sieve, text *byte, n int) int
TEXT ·indexSieveAVX512(SB), NOSPLIT, $0-32
	MOVQ s+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ n+16(FP), CX
	SIEVE_PLACES
	VMOVDQU64 (Sieve_folded+0)(DI), Z16
	VMOVDQU64 (Sieve_folded+64)(DI), Z17
	VMOVDQU64 (Sieve_folded+128)(DI), Z18
	VMOVDQU64 (Sieve_folded+192)(DI), Z19
	VMOVDQU64 (Sieve_folded+256)(DI), Z20
	VMOVDQU64 (Sieve_folded+320)(DI), Z21
	VMOVDQU64 (Sieve_folded+384)(DI), Z22
	VMOVDQU64 (Sieve_folded+448)(DI), Z23

	// After one vector, go on from where the loads of the first place are aligned.
	XORL AX, AX
	SIFT
	JNZ  found
	LEAQ 64(R8), AX
	ANDQ $-64, AX
	SUBQ R8, AX
	LEAQ -64(CX), DX
	JMP  more

	PCALIGN $64
loop:
	SIFT
	JNZ  found
	ADDQ $64, AX
more:
	CMPQ AX, DX
	JLE  loop
	CMPQ AX, CX
	JGE  none
	MOVQ DX, AX
	JMP  loop

found:
	TZCNTQ BX, BX
	LEAQ   (AX)(BX*1), CX
none:
	MOVQ CX, ret+24(FP)
	RET

// TALLY folds v into the running minimum, and adds to AX the number of its bytes that equal Z16.
#define TALLY(v, least) \
	VPMINUB  v, least, least \
	VPCMPEQB v, Z16, K1      \
	KMOVQ    K1, BX          \
	POPCNTQ  BX, BX          \
	ADDQ     BX, AX

// func countAndFindNULAVX512(text *byte, n int, c byte) (count int, nul bool)
TEXT ·countAndFindNULAVX512(SB), NOSPLIT, $0-33
	MOVQ         text+0(FP), SI
	MOVQ         n+8(FP), CX
	VPBROADCASTB c+16(FP), Z16
	VPTERNLOGQ   $0xff, Z17, Z17, Z17 // Z17, Z18: the least bytes seen
	VMOVDQA64    Z17, Z18
	XORL         AX, AX
	JMP          more

	PCALIGN $64
wide:
	VMOVDQU64 (SI), Z20
	VMOVDQU64 64(SI), Z21
	TALLY(Z20, Z17)
	TALLY(Z21, Z18)
	SUBQ      $-128, SI
	ADDQ      $-128, CX
more:
	CMPQ CX, $128
	JGE  wide

	// The rest is read through a mask. What that leaves out is neither a NUL nor c.
	MOVBLZX      c+16(FP), DX
	NOTL         DX
	ORL          $1, DX
	MOVQ         $-1, DI
narrow:
	TESTQ        CX, CX
	JLE          done
	BZHIQ        CX, DI, BX
	KMOVQ        BX, K2
	VPBROADCASTB DX, Z20
	VMOVDQU8     (SI), K2, Z20
	TALLY(Z20, Z17)
	ADDQ         $64, SI
	SUBQ         $64, CX
	JMP          narrow

done:
	VPMINUB Z17, Z18, Z17
	ZEROS(Z17)
	MOVQ    AX, count+24(FP)
	SETNE   nul+32(FP)
	RET
