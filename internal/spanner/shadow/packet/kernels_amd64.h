// Vector twins of the loops in kernels.go, which says what each one computes. They are
// written once for both widths. The file that includes this one names the functions and
// the registers V0 to V15, and defines:
//
//	LANES                                the numbers in a vector
//	SIGNS(v, bits)                       a bit for each lane's sign
//	BITS(a, op, b, scratch, bits)        a bit for each lane in which a op b
//	WHERE(a, op, b, scratch, value, v)   v = value in those lanes
//	COUNT(a, op, b, scratch, v)          subtracts the integer 1 from v in those lanes
//	ANY(a, op, b, scratch)               clears the zero flag if there is such a lane
//	ALLNEGATIVE(v)                       sets the carry flag if every lane has its sign set
//	RULEOUT(signs, v)                    sets v's sign where that of signs is set; it may change signs
//	KEEPNEAREST(d, number)               where d is below V14 as an unsigned integer, puts it there
//	                                     and number in V13. It may use V4 and V5
//	HALVE(v, low)                        folds v's least unsigned integers into its low 256 bits
//
// ALLNEGATIVE and RULEOUT need the sign bit in each lane of V15. SI points at the state.

#include "go_asm.h"
#include "textflag.h"

// The bytes in a vec, and in a column of a leaf.
#define VEC 64
#define COLUMN 128

#define EQ $0x00
#define LE $0x12
#define NLE $0x16
#define GT $0x1e

#define SCALAR(name, value) DATA name<>(SB)/4, $value; GLOBL name<>(SB), RODATA|NOPTR, $4

SCALAR(infinity, 0x7f800000)
SCALAR(sign, 0x80000000)
SCALAR(ones, 0xffffffff) // ruledOut
SCALAR(margin, 0x36000000)
SCALAR(aboveOne, 0x3f800010) // 1 + margin
SCALAR(shortest, 0x26800000)
SCALAR(longest, 0x59000000)
SCALAR(widest, 0x5d800000)
SCALAR(meanWidth, 0x3e800000)
SCALAR(half, 0x3f000000)
SCALAR(one, 0x3f800000)
SCALAR(three, 0x40400000)
SCALAR(setBits, 63)

// CONES points R12 and R13 at the start and the end of the cones.
#define CONES \
	MOVQ   state_cones(SI), R12;                 \
	IMUL3Q $cone__size, state_cones+8(SI), R13; \
	ADDQ   R12, R13

// MARGINS loads what BEYOND needs.
#define MARGINS(factor, twoErrors) \
	VBROADCASTSS aboveOne<>(SB), factor;   \
	VMOVUPS      state_error32(SI), twoErrors; \
	VADDPS       twoErrors, twoErrors, twoErrors

#define BEYOND(factor, twoErrors, d) VFMADD213PS twoErrors, factor, d

// LOWEST puts the number of the lowest bit of BX in CX, and that bit in DX. It clears it in BX.
#define LOWEST \
	BSFQ  BX, CX; \
	BLSIQ BX, DX; \
	BLSRQ BX, BX

// COUNTNEGATIVE subtracts 1 from the spares in the lanes where v is negative.
#define COUNTNEGATIVE(v, spares) VPSRAD $31, v, v; VPADDD v, spares, spares

#include "kernels_nodes_amd64.h"
#include "kernels_pool_amd64.h"
#include "kernels_cone_amd64.h"
