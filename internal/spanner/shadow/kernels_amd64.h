// Vector twins of the loops in kernels.go, which says what each one computes. They are
// written once for both widths. The file that includes this one names the functions and
// the registers V0 to V15, and defines:
//
//	LANES                                the numbers in a vector
//	SIGNS(v, bits)                       a bit for each lane's sign
//	BITS(a, op, b, scratch, bits)        a bit for each lane in which a op b
//	BLEND(signs, set, unset, v)          v = set in the lanes whose sign is set, else unset
//	WHERE(a, op, b, scratch, value, v)   v = value in the lanes in which a op b
//	COUNT(a, op, b, scratch, v)          subtracts the integer 1 from v in those lanes
//	LEAST(v, scratch)                    the least lane of v in every lane
//
// A vector of spares holds, as integers, how many more cones may hold each lane. The
// lanes that are ruled out are negative.

#include "go_asm.h"
#include "textflag.h"

#define BYTES (8*LANES)

#define LE $0x12
#define GT $0x1e
#define NLT $0x15

#define SCALAR(name, value) DATA name<>(SB)/8, $value; GLOBL name<>(SB), RODATA|NOPTR, $8

SCALAR(infinity, 0x7ff0000000000000)
SCALAR(magnitude, 0x7fffffffffffffff)
SCALAR(margin, 0x3d30000000000000)      // geom.Margin
SCALAR(aboveOne, 0x3ff0000000000100)   // 1 + geom.Margin
SCALAR(belowOne, 0x3feffffffffffe00)   // 1 − geom.Margin
SCALAR(one, 0x3ff0000000000000)
SCALAR(half, 0x3fe0000000000000)
SCALAR(minusOne, -1)

// BROADCAST puts an integer in every lane of V0.
#define BROADCAST(register) VMOVQ register, X0; VPBROADCASTQ X0, V0

// COLUMNS points R8 to R11 at the columns whose address is in AX.
#define COLUMNS \
	MOVQ columns_x(AX), R8;  \
	MOVQ columns_y(AX), R9;  \
	MOVQ columns_z(AX), R10; \
	MOVQ columns_reach(AX), R11

// VIEW loads what SITES needs from the view at SI: the target in V15 to V13, near² with
// its sign in V11, the rounding error in V10 and 1 + Margin in V9.
#define VIEW \
	VBROADCASTSD view_at+0(SI), V15;  \
	VBROADCASTSD view_at+8(SI), V14;  \
	VBROADCASTSD view_at+16(SI), V13; \
	VBROADCASTSD view_near(SI), V11;  \
	VBROADCASTSD magnitude<>(SB), V0; \
	VANDPD       V11, V0, V0;         \
	VMULPD       V0, V11, V11;        \
	VBROADCASTSD view_roundingError(SI), V10;  \
	VBROADCASTSD aboveOne<>(SB), V9

// OFFSETS puts those of the sites at DX in V0 to V2.
#define OFFSETS \
	VMOVUPD (R8)(DX*8), V0;  \
	VMOVUPD (R9)(DX*8), V1;  \
	VMOVUPD (R10)(DX*8), V2; \
	VSUBPD  V15, V0, V0;     \
	VSUBPD  V14, V1, V1;     \
	VSUBPD  V13, V2, V2

// SITES is OFFSETS, with their squares in V3 and how far each site may reach in V4.
#define SITES \
	OFFSETS;                     \
	VMULPD      V0, V0, V3;      \
	VFMADD231PD V1, V1, V3;      \
	VFMADD231PD V2, V2, V3;      \
	VMOVUPD     (R11)(DX*8), V4; \
	VFMADD213PD V10, V9, V4

// COUNTCONE counts the cone at AX against the spares in V4 of those sites.
// It compares squares, which needs no root. V7 is the mask of magnitudes.
#define COUNTCONE \
	VBROADCASTSD inner_Start(AX), V5;  \
	VBROADCASTSD inner_Dir+0(AX), V6;  \
	VFMSUB231PD  V0, V6, V5;           \
	VBROADCASTSD inner_Dir+8(AX), V6;  \
	VFMADD231PD  V1, V6, V5;           \
	VBROADCASTSD inner_Dir+16(AX), V6; \
	VFMADD231PD  V2, V6, V5;           \
	VANDPD       V5, V7, V6;           \
	VMULPD       V6, V5, V5;           \
	VBROADCASTSD cone_slope2(AX), V6; \
	VMULPD       V3, V6, V6;           \
	COUNT(V6, LE, V5, V5, V4)

// CONES points two registers at the start and the end of the view's cones.
#define CONES(start, end) \
	MOVQ   view_cones(SI), start;               \
	IMUL3Q $cone__size, view_cones+8(SI), end; \
	ADDQ   start, end

// func filterSites(v *view, sites *columns, lo, hi int) uint64
TEXT FILTERSITES(SB), NOSPLIT, $0-40
	MOVQ         v+0(FP), SI
	MOVQ         sites+8(FP), AX
	COLUMNS
	VIEW
	VBROADCASTSD view_far(SI), V12
	VMULPD       V9, V12, V12
	MOVQ         lo+16(FP), DX
	VBROADCASTSD magnitude<>(SB), V7
	CONES(R12, R13)
	XORL         BX, BX

sites:
	SITES
	VMINPD V12, V4, V4
	VMULPD V4, V4, V4
	BITS(V3, LE, V4, V4, CX)
	CMPQ   R12, R13
	JEQ    tested
	VPBROADCASTQ view_faults(SI), V4
	MOVQ   R12, AX

cones:
	COUNTCONE
	ADDQ $cone__size, AX
	CMPQ AX, R13
	JNE  cones
	SIGNS(V4, AX)
	NOTL AX
	ANDL AX, CX

tested:
	ORQ    CX, BX
	RORQ   $LANES, BX
	ADDQ   $LANES, DX
	CMPQ   DX, hi+24(FP)
	JLT    sites

	SUBQ lo+16(FP), DX
	MOVQ DX, CX
	ROLQ CX, BX
	MOVQ lo+16(FP), CX
	SUBQ hi+24(FP), CX
	SHLQ CX, BX // clear the bits of the lanes past hi
	SHRQ CX, BX
	MOVQ BX, ret+32(FP)
	VZEROUPPER
	RET

#include "kernels_boxes_amd64.h"
#include "kernels_fitted_amd64.h"
