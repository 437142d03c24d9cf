//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AXIS adds one axis to the squared distances from four centres to the box: the nearest
// in Y0 and the farthest in Y1. Y15 is zero.
#define AXIS(column, least, most) \
	VMOVUPD     column(DI)(CX*8), Y2; \
	VSUBPD      Y2, least, Y3; \
	VSUBPD      most, Y2, Y2; \
	VMINPD      Y2, Y3, Y4; \
	VMAXPD      Y2, Y3, Y3; \
	VMAXPD      Y15, Y3, Y3; \
	VFMADD231PD Y3, Y3, Y0; \
	VFMADD231PD Y4, Y4, Y1

// func meetAVX2(b *Balls, box *geom.Box, set uint32) (touch, enclose uint32)
TEXT ·meetAVX2(SB), NOSPLIT, $0-32
	MOVQ         b+0(FP), DI
	MOVQ         box+8(FP), SI
	MOVL         set+16(FP), BX
	VBROADCASTSD 0(SI), Y8
	VBROADCASTSD 8(SI), Y9
	VBROADCASTSD 16(SI), Y10
	VBROADCASTSD 24(SI), Y11
	VBROADCASTSD 32(SI), Y12
	VBROADCASTSD 40(SI), Y13
	VXORPD       Y15, Y15, Y15
	XORL         R8, R8
	XORL         R9, R9
	BSFL         BX, CX
	ANDL         $28, CX
	BSRL         BX, R10

balls:
	VXORPD    Y0, Y0, Y0
	VXORPD    Y1, Y1, Y1
	AXIS(Balls_x, Y8, Y11)
	AXIS(Balls_y, Y9, Y12)
	AXIS(Balls_z, Y10, Y13)
	VCMPPD    $0x12, Balls_outer2(DI)(CX*8), Y0, Y0 // nearest ≤ outer
	VCMPPD    $0x12, Balls_inner2(DI)(CX*8), Y1, Y1 // farthest ≤ inner
	VMOVMSKPD Y0, AX
	VMOVMSKPD Y1, DX
	SHLL      CX, AX
	SHLL      CX, DX
	ORL       AX, R8
	ORL       DX, R9
	ADDL      $4, CX
	CMPL      CX, R10
	JLS       balls
	ANDL      BX, R8
	ANDL      BX, R9
	MOVL      R8, touch+24(FP)
	MOVL      R9, enclose+28(FP)
	VZEROUPPER
	RET

// func holdAVX2(b *Balls, x, y, z *float64, n int, set uint32) (left uint32)
TEXT ·holdAVX2(SB), NOSPLIT, $0-52
	MOVQ b+0(FP), DI
	MOVQ x+8(FP), R8
	MOVQ y+16(FP), R9
	MOVQ z+24(FP), R10
	MOVQ n+32(FP), R11
	MOVL set+40(FP), BX
	XORL R12, R12
	SHLQ $3, R11

ball:
	BSFL         BX, CX
	VBROADCASTSD Balls_x(DI)(CX*8), Y8
	VBROADCASTSD Balls_y(DI)(CX*8), Y9
	VBROADCASTSD Balls_z(DI)(CX*8), Y10
	VBROADCASTSD Balls_inner2(DI)(CX*8), Y11
	VBROADCASTSD Balls_outer2(DI)(CX*8), Y12
	VXORPD       Y7, Y7, Y7 // lanes that have met an undecided point
	XORL         DX, DX
	MOVQ         R11, SI

points:
	VSUBPD      -32(R8)(SI*1), Y8, Y0
	VSUBPD      -32(R9)(SI*1), Y9, Y1
	VSUBPD      -32(R10)(SI*1), Y10, Y2
	VMULPD      Y0, Y0, Y0
	VFMADD231PD Y1, Y1, Y0
	VFMADD231PD Y2, Y2, Y0
	VCMPPD      $0x12, Y11, Y0, Y1
	VCMPPD      $0x12, Y12, Y0, Y2
	VMOVMSKPD   Y1, AX
	VXORPD      Y1, Y2, Y2
	VORPD       Y2, Y7, Y7
	SHLL        $4, DX
	ORL         AX, DX
	SUBQ        $32, SI
	JNZ         points
	MOVL        DX, Balls_held(DI)(CX*4)
	VTESTPD     Y7, Y7
	JZ          sure
	BTSL        CX, R12

sure:
	LEAL -1(BX), AX
	ANDL AX, BX
	JNZ  ball
	MOVL R12, left+48(FP)
	VZEROUPPER
	RET
