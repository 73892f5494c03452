package unxz

import (
	"encoding/binary"
	"math/bits"
)

// branchConverter returns the converter for the machine code of a processor, or nil. The
// encoder has made the targets of calls absolute, so that they repeat. These make them
// relative again.
func branchConverter(id byte) converter {
	switch id {
	case x86Filter:
		return new(x86).convert
	case powerPCFilter:
		return eachWord(binary.BigEndian, powerPC)
	case itaniumFilter:
		return itanium
	case armFilter:
		return eachWord(binary.LittleEndian, arm)
	case thumbFilter:
		return thumb
	case sparcFilter:
		return eachWord(binary.BigEndian, sparc)
	case arm64Filter:
		return eachWord(binary.LittleEndian, arm64)
	case riscVFilter:
		return riscV
	}
	return nil
}

// eachWord is for processors whose instructions all have four bytes.
func eachWord(order binary.ByteOrder, restore func(word, address uint32) uint32) converter {
	return func(data []byte, offset uint32) (i int) {
		for ; i+4 <= len(data); i += 4 {
			order.PutUint32(data[i:], restore(order.Uint32(data[i:]), offset+uint32(i)))
		}
		return i
	}
}

// subtract takes n from the field of word that mask covers.
func subtract(word, mask, n uint32) uint32 { return word&^mask | (word&mask-n)&mask }

func powerPC(word, address uint32) uint32 {
	if word&0xfc000003 != 0x48000001 { // bl
		return word
	}
	return subtract(word, 0x03fffffc, address)
}

func arm(word, address uint32) uint32 {
	if word>>24 != 0xeb { // bl
		return word
	}
	return subtract(word, 1<<24-1, (address+8)/4)
}

func sparc(word, address uint32) uint32 {
	if word>>22 != 0x100 && word>>22 != 0x1ff { // a call that is not far
		return word
	}
	return 1<<30 | signExtend(word-address/4, 23)&(1<<30-1)
}

func signExtend(value uint32, width int) uint32 {
	return uint32(int32(value<<(32-width)) >> (32 - width))
}

func arm64(word, address uint32) uint32 {
	if word>>26 == 0x25 { // bl
		return subtract(word, 1<<26-1, address/4)
	}
	page := word>>29&3 | word>>3&0x1ffffc
	if word&0x9f000000 != 0x90000000 || signExtend(page, 18) != signExtend(page, 21) { // an adrp that is not far
		return word
	}
	page = signExtend(page-address>>12, 18)
	return word&0x9000001f | page&3<<29 | page&0x1ffffc<<3
}

func thumb(data []byte, offset uint32) (i int) {
	const half = 1<<11 - 1
	for ; i+4 <= len(data); i += 2 {
		word := binary.LittleEndian.Uint32(data[i:])
		if word&0xf800f800 == 0xf800f000 { // the two halves of a bl
			target := word&half<<11 | word>>16&half
			target -= (offset + uint32(i) + 4) / 2
			binary.LittleEndian.PutUint32(data[i:], 0xf800f000|target>>11&half|target&half<<16)
			i += 2
		}
	}
	return i
}

// itanium has bundles of 128 bits: a template of 5, and three slots of 41.
func itanium(data []byte, offset uint32) (i int) {
	branchSlots := [16]byte{8: 0b100, 9: 0b110, 11: 0b111, 12: 0b100, 14: 0b100} // by half the template
	for ; i+16 <= len(data); i += 16 {
		for slots := branchSlots[data[i]&0x1f/2]; slots != 0; slots &= slots - 1 {
			start := 5 + 41*bits.TrailingZeros8(slots)
			at := min(start/8, 8)
			shift := start - 8*at
			around := binary.LittleEndian.Uint64(data[i+at:])
			slot := around >> shift
			if slot>>37&0xf != 5 || slot>>9&7 != 0 { // br.call
				continue
			}
			target := (slot>>13&0xfffff | slot>>36&1<<20) - uint64(offset+uint32(i))/16
			field := target&0xfffff<<13 | target>>20&1<<36
			binary.LittleEndian.PutUint64(data[i+at:], around&^((0xfffff<<13|1<<36)<<shift)|field<<shift)
		}
	}
	return i
}

// x86 restores the operands of the opcodes e8 and e9. Instructions have no fixed size, so such
// a byte may be part of an operand, and those that were left alone just before it count.
type x86 struct {
	// Bit n of each is about the byte n before the present one: whether it is an opcode that was
	// left alone, and whether it was so although its operand looked like that of a near call.
	passed, passedNear uint8
}

func near(highByte byte) bool { return highByte == 0 || highByte == 0xff }

func (x *x86) convert(data []byte, offset uint32) (i int) {
	for ; i+5 <= len(data); i++ {
		x.passed = x.passed << 1 & 0b1110
		x.passedNear = x.passedNear << 1 & 0b1110
		switch {
		case data[i]&0xfe != 0xe8:
		case !near(data[i+4]):
			x.passed |= 1
		case x.passedNear != 0 || bits.OnesCount8(x.passed) > 1:
			x.passed |= 1
			x.passedNear |= 1
		default:
			operand := data[i+1:]
			binary.LittleEndian.PutUint32(operand, x.relative(binary.LittleEndian.Uint32(operand), offset+uint32(i)+5))
			*x = x86{}
			i += 4
		}
	}
	return i
}

// relative keeps the operand of an opcode that was passed from looking near by the change.
func (x *x86) relative(target, next uint32) uint32 {
	target -= next
	if x.passed != 0 {
		shift := 24 - 8*bits.TrailingZeros8(x.passed)
		if near(byte(target >> shift)) {
			target = (target ^ (1<<(shift+8) - 1)) - next
		}
	}
	return signExtend(target, 25)
}

// riscV restores calls with jal, and pairs of an auipc and an instruction that uses its register.
// The encoder writes a pair as an auipc to x2 that holds the second instruction, and then the
// address. What looked like that already, it has written as a pair.
func riscV(data []byte, offset uint32) (i int) {
	const (
		auipc = 0x17
		upper = 0xfffff000
	)
	for i+8 <= len(data) {
		first, second := binary.LittleEndian.Uint32(data[i:]), binary.LittleEndian.Uint32(data[i+4:])
		address, register := offset+uint32(i), first>>7&0x1f
		size := 8
		switch {
		case first&0x7f == 0x6f && (register == 1 || register == 5):
			target := bits.ReverseBytes32(first)&(1<<16-1)<<1 | first>>12&0xf<<17
			target -= address
			first = first&0xfff | target&0xff000 | target>>11&1<<20 | target>>1&0x3ff<<21 | target>>20&1<<31
			size = 4
		case first&0x7f != auipc:
			size = 2
		case register == 2 && first>>12&3 == 3 && first>>27 != 0 && first>>27 != 2:
			target := bits.ReverseBytes32(second) - address
			second = first>>12 | target<<20
			first = auipc | first>>27<<7 | (target+0x800)&upper
		case register == 0 || register == 2:
			size = 4
		case second&3 == 3 && second>>15&0x1f == register:
			operand := first&upper + second>>20
			first = auipc | 2<<7 | second<<12
			second = operand
		default:
			size = 6
		}
		binary.LittleEndian.PutUint32(data[i:], first)
		binary.LittleEndian.PutUint32(data[i+4:], second)
		i += size
	}
	return i
}
