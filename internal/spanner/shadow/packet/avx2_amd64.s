//go:build !purego

// The vector kernels, eight lanes wide. kernels_amd64.h says what each macro means.

#define MEASURENODES ·measureNodesAVX2
#define FILTERNODES ·filterNodesAVX2
#define FILTERSITES ·filterSitesAVX2
#define ADDSITES ·addSitesAVX2
#define APPLYCONE ·applyConeAVX2
#define MAKECONE ·makeConeAVX2
#define ADDTOHORIZON ·addToHorizonAVX2

#define LANES 8
#include "../registers_avx2.h"

#define SIGNS(v, bits) VMOVMSKPS v, bits
#define BITS(a, op, b, scratch, bits) VCMPPS op, b, a, scratch; VMOVMSKPS scratch, bits
#define WHERE(a, op, b, scratch, value, v) VCMPPS op, b, a, scratch; VBLENDVPS scratch, value, v, v
#define COUNT(a, op, b, scratch, v) VCMPPS op, b, a, scratch; VPADDD scratch, v, v
#define ANY(a, op, b, scratch) VCMPPS op, b, a, scratch; VTESTPS scratch, scratch
#define ALLNEGATIVE(v) VTESTPS V15, v
#define RULEOUT(signs, v) VANDPS V15, signs, signs; VORPS signs, v, v
#define HALVE(v, low)

#define KEEPNEAREST(d, number) \
	VMOVAPS      V14, V5;     \
	VPMINUD      d, V14, V14; \
	VPCMPEQD     V14, V5, V5; \
	VPBROADCASTD number, V4;  \
	VBLENDVPS    V5, V13, V4, V13

#include "kernels_amd64.h"

// CONVERT converts four coordinates of the sites at DX.
#define CONVERT(column, origin, axis) \
	VMOVUPD    (column)(DX*8), Y0; \
	VSUBPD     origin, Y0, Y0;     \
	VMULPD     Y15, Y0, Y0;        \
	VCVTPD2PSY Y0, X0;             \
	VMOVUPS    X0, (leaf_at+axis*COLUMN)(DI)

// func convertSitesAVX2(s *state, l *leaf, sites *kdtree.Points, lo, hi int)
TEXT ·convertSitesAVX2(SB), NOSPLIT, $0-40
	MOVQ         s+0(FP), SI
	MOVQ         l+8(FP), DI
	MOVQ         sites+16(FP), AX
	MOVQ         points_X(AX), R8
	MOVQ         points_Y(AX), R9
	MOVQ         points_Z(AX), R10
	MOVQ         points_Range(AX), R11
	MOVQ         lo+24(FP), DX
	VBROADCASTSD state_origin+0(SI), Y11
	VBROADCASTSD state_origin+8(SI), Y12
	VBROADCASTSD state_origin+16(SI), Y13
	VBROADCASTSD state_scale(SI), Y15
	VBROADCASTSS longest<>(SB), X14

sites:
	CONVERT(R8, Y11, 0)
	CONVERT(R9, Y12, 1)
	CONVERT(R10, Y13, 2)
	VMULPD     (R11)(DX*8), Y15, Y0
	VCVTPD2PSY Y0, X0
	VMINPS     X14, X0, X0
	VMOVUPS    X0, leaf_reach(DI)
	ADDQ       $16, DI
	ADDQ       $4, DX
	CMPQ       DX, hi+32(FP)
	JLT        sites
	VZEROUPPER
	RET
