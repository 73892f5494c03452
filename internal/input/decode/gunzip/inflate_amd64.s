//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This is inflatePortable, in another order: each entry is looked up before the bits are refilled
// and the match before it is copied, so that only the lookups wait for each other. That is sound
// because a refill leaves input in all 64 bits, and a round takes at most 48.
//
// Shifts take their count from an entry as it is, and whole entries are subtracted from COUNT, of
// which only the low six bits mean anything.

#define F        R10 // the inflater
#define IN       SI
#define LAST_IN  R11 // the last place from which 8 bytes can be loaded
#define BITS     R8
#define COUNT    R9
#define OUT      DI
#define START    R13
#define LIMIT    R12
#define ENTRY    AX
#define FAR      BX  // the entry of a distance
#define FROM     BX  // and then the text that is copied
#define LENGTH   CX
#define DISTANCE DX
#define FULL     R14 // 56, the least count after a refill
#define T        R15

#define IN_FIELD(name) (inflater_bitReader+name)(F)

#define REFILL \
	SHLXQ COUNT, (IN), T \
	ORQ   T, BITS        \
	ANDNL FULL, COUNT, T \
	SHRL  $3, T          \
	ADDQ  T, IN          \
	ORL   FULL, COUNT

#define ROOT(table, rootBits, e) \
	MOVL BITS, e               \
	ANDL $((1<<rootBits)-1), e \
	MOVL table(F)(e*4), e

#define SUBTABLE(table, rootBits, e) \
	MOVL BITS, T                          \
	ANDL $((1<<const_maxCodeLength)-1), T \
	SHRL $rootBits, T                     \
	SHRL $16, e                           \
	ADDL T, e                             \
	MOVL table(F)(e*4), e

#define DROP(e) \
	SHRXQ e, BITS, BITS \
	SUBL  e, COUNT

// EXTRA turns the bits that an entry takes into its extra bits.
#define EXTRA(e, taken) \
	RORXL $8, e, T \
	SHRXL T, taken, taken

// NEXT begins another round, if there is input and room for one.
#define NEXT \
	CMPQ IN, LAST_IN           \
	JGT  done                  \
	CMPQ OUT, LIMIT            \
	JGE  done                  \
	REFILL                     \
	TESTL $const_isMatch, ENTRY

// func inflateBMI2(f *inflater) (ok bool)
TEXT ·inflateBMI2(SB), NOSPLIT, $0-9
	MOVQ f+0(FP), F
	MOVB $1, ok+8(FP)
	MOVQ IN_FIELD(bitReader_in), IN
	MOVQ IN_FIELD(bitReader_in+8), LAST_IN
	LEAQ -8(IN)(LAST_IN*1), LAST_IN
	ADDQ IN_FIELD(bitReader_pos), IN
	MOVQ IN_FIELD(bitReader_bits), BITS
	MOVQ IN_FIELD(bitReader_count), COUNT
	MOVQ inflater_window(F), OUT
	MOVQ inflater_start(F), START
	MOVQ inflater_limit(F), LIMIT
	ADDQ OUT, START
	ADDQ OUT, LIMIT
	ADDQ inflater_end(F), OUT
	MOVL $56, FULL

	CMPQ IN, LAST_IN
	JGT  done
	CMPQ OUT, LIMIT
	JGE  done
	REFILL
	ROOT(inflater_literals, const_literalBits, ENTRY)

anyEntry:
	TESTL $const_isMatch, ENTRY
	JNZ   match

	PCALIGN $32

literals:
	TESTL   $const_hasLiteral, ENTRY
	JZ      longCode
	DROP(ENTRY)
	MOVWLZX ENTRY, LENGTH
	SHRL    $14, LENGTH
	SHRL    $16, ENTRY
	MOVW    ENTRY, (OUT)
	ADDQ    LENGTH, OUT
	ROOT(inflater_literals, const_literalBits, ENTRY)
	NEXT
	JZ      literals

match:
	BZHIL ENTRY, BITS, LENGTH
	DROP(ENTRY)
	ROOT(inflater_distances, const_distanceBits, FAR)
	EXTRA(ENTRY, LENGTH)
	RORXL $16, ENTRY, T
	MOVB  T, (OUT)                                   // a literal, if there is one
	BTL   $14, ENTRY
	ADCQ  $0, OUT
	SHRL  $24, ENTRY
	LEAL  const_minMatch(ENTRY)(LENGTH*1), LENGTH
	TESTL $const_isMatch, FAR
	JZ    longDistanceCode

distance:
	BZHIL FAR, BITS, DISTANCE
	DROP(FAR)
	ROOT(inflater_literals, const_literalBits, ENTRY)
	EXTRA(FAR, DISTANCE)
	SHRL  $16, FAR
	ADDL  FAR, DISTANCE
	MOVQ  OUT, FROM
	SUBQ  DISTANCE, FROM
	CMPQ  FROM, START
	JLT   invalid

	VMOVDQU (FROM), Y0
	VMOVDQU Y0, (OUT)
	CMPL    DISTANCE, $32
	JB      near
	VMOVDQU 32(FROM), Y0
	VMOVDQU Y0, 32(OUT)
	CMPL    LENGTH, $64
	JA      long

copied:
	ADDQ LENGTH, OUT
	NEXT
	JNZ  match
	JMP  literals

long:
	MOVL $64, T

longLoop:
	VMOVDQU (FROM)(T*1), Y0
	VMOVDQU Y0, (OUT)(T*1)
	VMOVDQU 32(FROM)(T*1), Y0
	VMOVDQU Y0, 32(OUT)(T*1)
	ADDL    $64, T
	CMPL    T, LENGTH
	JB      longLoop
	JMP     copied

	// Y0 starts with the bytes that repeat. Each store overwrites the rest of the one before.
near:
	CMPL LENGTH, DISTANCE
	JBE  copied
	MOVL DISTANCE, T
	CMPL DISTANCE, $1
	JNE  nearLoop
	VPBROADCASTB X0, Y0
	MOVL $32, DISTANCE

nearLoop:
	VMOVDQU Y0, (OUT)(T*1)
	ADDL    DISTANCE, T
	CMPL    T, LENGTH
	JB      nearLoop
	JMP     copied

longCode:
	TESTL $const_isSubtable, ENTRY
	JZ    done
	SUBTABLE(inflater_literals, const_literalBits, ENTRY)
	JMP   anyEntry

longDistanceCode:
	TESTL $const_isSubtable, FAR
	JZ    invalid
	SUBTABLE(inflater_distances, const_distanceBits, FAR)
	TESTL $const_isMatch, FAR
	JNZ   distance

invalid:
	MOVB $0, ok+8(FP)

done:
	SUBQ IN_FIELD(bitReader_in), IN
	MOVQ IN, IN_FIELD(bitReader_pos)
	MOVQ BITS, IN_FIELD(bitReader_bits)
	ANDL $63, COUNT
	MOVQ COUNT, IN_FIELD(bitReader_count)
	SUBQ inflater_window(F), OUT
	MOVQ OUT, inflater_end(F)
	VZEROUPPER
	RET
