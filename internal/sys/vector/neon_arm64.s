//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// NEON has no instruction that gathers a bit from each byte. A vector of marks, each
// byte 0 or 0xff, is instead moved to R5 and R6, where zeros are counted in eights.
#define HALVES(marks) \
	VMOV marks.D[0], R5 \
	VMOV marks.D[1], R6 \
	ORR  R5, R6, R7

// FIRST leaves in R2 the position of the first mark, counted from R3.
#define FIRST \
	ADD  $8, R3, R7     \
	CMP  $0, R5         \
	CSEL EQ, R6, R5, R5 \
	CSEL EQ, R7, R3, R3 \
	RBIT R5, R5         \
	CLZ  R5, R5         \
	ADD  R5>>3, R3, R2

// PLACE points reg at the text in R1 plus the offset with index k of the table in R0.
#define PLACE(table, k, reg) \
	MOVD (table+8*k)(R0), reg \
	ADD  R1, reg

// LOAD reads the 16 bytes of a place for the positions from R3 on.
#define LOAD(place, dst) \
	ADD  place, R3, R7 \
	VLD1 (R7), [dst.B16]

// AGREE keeps the marks in V16 where a place has its value.
#define AGREE(place, value) \
	LOAD(place, V17)                   \
	VCMEQ value.B16, V17.B16, V17.B16 \
	VAND  V17.B16, V16.B16, V16.B16

// func indexProbeNEON(p *Probe, text *byte, n int) int
TEXT ·indexProbeNEON(SB), NOSPLIT, $0-32
	MOVD p+0(FP), R0
	MOVD text+8(FP), R1
	MOVD n+16(FP), R2
	PLACE(Probe_offset, 0, R8)
	PLACE(Probe_offset, 1, R9)
	PLACE(Probe_offset, 2, R10)
	PLACE(Probe_offset, 3, R11)
	PLACE(Probe_offset, 4, R12)
	PLACE(Probe_offset, 5, R13)
	PLACE(Probe_offset, 6, R14)
	PLACE(Probe_offset, 7, R15)
	ADD     $Probe_value, R0
	VLD4R.P 4(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD4R   (R0), [V4.B16, V5.B16, V6.B16, V7.B16]
	MOVD    ZR, R3
	SUB     $64, R2, R4

	// Skip 64 positions at a time while the first two places agree at none.
wide:
	CMP   R4, R3
	BGT   tail
	ADD   R8, R3, R7
	VLD1  (R7), [V16.B16, V17.B16, V18.B16, V19.B16]
	ADD   R9, R3, R7
	VLD1  (R7), [V20.B16, V21.B16, V22.B16, V23.B16]

#define PAIR(first, second) \
	VCMEQ V0.B16, first.B16, first.B16   \
	VCMEQ V1.B16, second.B16, second.B16 \
	VAND  second.B16, first.B16, first.B16

	PAIR(V16, V20)
	PAIR(V17, V21)
	PAIR(V18, V22)
	PAIR(V19, V23)
	VORR V17.B16, V16.B16, V16.B16
	VORR V19.B16, V18.B16, V18.B16
	VORR V18.B16, V16.B16, V16.B16
	HALVES(V16)
	CBNZ R7, near
	ADD  $64, R3
	B    wide

tail:
	CMP  R2, R3
	BGE  none
	MOVD R2, R19
	B    narrow

near:
	ADD $64, R3, R19

	// Look at all places, for the positions up to R19.
narrow:
	SUB   $16, R19, R7
	CMP   R7, R3
	CSEL  GT, R7, R3, R3
	LOAD(R8, V16)
	VCMEQ V0.B16, V16.B16, V16.B16
	AGREE(R9, V1)
	AGREE(R10, V2)
	AGREE(R11, V3)
	AGREE(R12, V4)
	AGREE(R13, V5)
	AGREE(R14, V6)
	AGREE(R15, V7)
	HALVES(V16)
	CBNZ  R7, found
	ADD   $16, R3
	CMP   R19, R3
	BLT   narrow
	B     wide

found:
	FIRST
none:
	MOVD R2, ret+24(FP)
	RET

// FIT leaves in dst the buckets that each of 16 bytes fits at one place.
#define FIT(place, low, high, dst) \
	LOAD(place, dst)                     \
	VUSHR $4, dst.B16, V20.B16           \
	VAND  V8.B16, dst.B16, dst.B16       \
	VTBL  V20.B16, [high.B16], V20.B16   \
	VTBL  dst.B16, [low.B16], dst.B16    \
	VAND  V20.B16, dst.B16, dst.B16

// func indexSieveNEON(s *Sieve, text *byte, n int) int
TEXT ·indexSieveNEON(SB), NOSPLIT, $0-32
	MOVD s+0(FP), R0
	MOVD text+8(FP), R1
	MOVD n+16(FP), R2
	PLACE(Sieve_offset, 0, R8)
	PLACE(Sieve_offset, 1, R9)
	PLACE(Sieve_offset, 2, R10)
	PLACE(Sieve_offset, 3, R11)
	ADD   $Sieve_low, R0, R7
	VLD1  (R7), [V0.B16, V1.B16, V2.B16, V3.B16]
	ADD   $Sieve_high, R0, R7
	VLD1  (R7), [V4.B16, V5.B16, V6.B16, V7.B16]
	VMOVI $15, V8.B16
	MOVD  ZR, R3
	SUB   $16, R2, R4

loop:
	CMP    R4, R3
	CSEL   GT, R4, R3, R3
	FIT(R8, V0, V4, V16)
	FIT(R9, V1, V5, V17)
	FIT(R10, V2, V6, V18)
	FIT(R11, V3, V7, V19)
	VAND   V17.B16, V16.B16, V16.B16
	VAND   V19.B16, V18.B16, V18.B16
	VCMTST V18.B16, V16.B16, V16.B16
	HALVES(V16)
	CBNZ   R7, found
	ADD    $16, R3
	CMP    R2, R3
	BLT    loop
	B      none

found:
	FIRST
none:
	MOVD R2, ret+24(FP)
	RET

// TALLY folds v into the running minimum, and adds one to each byte of sums where v equals V0.
#define TALLY(v, least, sums) \
	VUMIN v.B16, least.B16, least.B16 \
	VCMEQ V0.B16, v.B16, v.B16        \
	VSUB  v.B16, sums.B16, sums.B16

// func countAndFindNULNEON(text *byte, n int, c byte) (count int, nul bool)
// n is a multiple of 64.
TEXT ·countAndFindNULNEON(SB), NOSPLIT, $0-33
	MOVD  text+0(FP), R1
	MOVD  n+8(FP), R2
	MOVBU c+16(FP), R0
	VDUP  R0, V0.B16
	VMOVI $255, V1.B16 // V1, V2: the least bytes seen
	VMOVI $255, V2.B16
	MOVD  ZR, R0

round:
	// A byte-sized sum takes 63 steps of four before it may overflow.
	MOVD  $(63*64), R3
	CMP   R2, R3
	CSEL  GT, R2, R3, R3
	SUB   R3, R2
	VMOVI $0, V3.B16
	VMOVI $0, V4.B16

step:
	VLD1.P 64(R1), [V16.B16, V17.B16, V18.B16, V19.B16]
	TALLY(V16, V1, V3)
	TALLY(V17, V2, V4)
	TALLY(V18, V1, V3)
	TALLY(V19, V2, V4)
	SUBS    $64, R3
	BNE     step
	VADD    V4.B16, V3.B16, V3.B16
	VUADDLV V3.B16, V3
	VMOV    V3.H[0], R5
	ADD     R5, R0
	CBNZ    R2, round

	VUMIN V2.B16, V1.B16, V1.B16
	VMOVI $0, V2.B16
	VCMEQ V2.B16, V1.B16, V1.B16
	HALVES(V1)
	CMP   $0, R7
	CSET  NE, R7
	MOVD  R0, count+24(FP)
	MOVB  R7, nul+32(FP)
	RET

// func lastIndexByteNEON(text *byte, n int, c byte) int
TEXT ·lastIndexByteNEON(SB), NOSPLIT, $0-32
	MOVD  text+0(FP), R1
	MOVD  n+8(FP), R3
	MOVBU c+16(FP), R0
	VDUP  R0, V0.B16
	MOVD  $-1, R2

loop:
	SUBS  $16, R3
	CSEL  LT, ZR, R3, R3
	LOAD(R1, V16)
	VCMEQ V0.B16, V16.B16, V16.B16
	HALVES(V16)
	CBNZ  R7, found
	CBNZ  R3, loop
	B     none

found:
	ADD  $8, R3, R7
	CMP  $0, R6
	CSEL NE, R6, R5, R5
	CSEL NE, R7, R3, R3
	CLZ  R5, R5
	ADD  $7, R3
	SUB  R5>>3, R3, R2
none:
	MOVD R2, ret+24(FP)
	RET

// func replaceNEON(text *byte, n int, from, to byte)
// n is a multiple of 16.
TEXT ·replaceNEON(SB), NOSPLIT, $0-18
	MOVD  text+0(FP), R1
	MOVD  n+8(FP), R2
	MOVBU from+16(FP), R0
	VDUP  R0, V0.B16
	MOVBU to+17(FP), R0
	VDUP  R0, V1.B16

loop:
	VLD1   (R1), [V2.B16]
	VCMEQ  V0.B16, V2.B16, V3.B16
	VBIT   V3.B16, V1.B16, V2.B16
	VST1.P [V2.B16], 16(R1)
	SUBS   $16, R2
	BNE    loop
	RET
