//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func filterAVX2(v *view, x, y, z, reach, lengths *float64, n int, widen, margin float64) uint32
TEXT ·filterAVX2(SB), NOSPLIT, $0-76
	MOVQ         v+0(FP), DI
	MOVQ         x+8(FP), R8
	MOVQ         y+16(FP), R9
	MOVQ         z+24(FP), R10
	MOVQ         reach+32(FP), R11
	MOVQ         lengths+40(FP), R12
	MOVQ         n+48(FP), CX
	VBROADCASTSD view_at+0(DI), Y8
	VBROADCASTSD view_at+8(DI), Y9
	VBROADCASTSD view_at+16(DI), Y10
	VBROADCASTSD view_maxError(DI), Y11
	VBROADCASTSD view_far(DI), Y12
	VBROADCASTSD widen+56(FP), Y13
	VBROADCASTSD margin+64(FP), Y14
	MOVQ         view_cones+8(DI), BX
	MOVQ         view_cones(DI), DI
	IMULQ        $cone__size, BX
	ADDQ         DI, BX // the end of the cones
	XORL         DX, DX

points:
	VMOVUPD -32(R8)(CX*8), Y0
	VMOVUPD -32(R9)(CX*8), Y1
	VMOVUPD -32(R10)(CX*8), Y2
	VSUBPD  Y8, Y0, Y0
	VSUBPD  Y9, Y1, Y1
	VSUBPD  Y10, Y2, Y2
	VMULPD  Y0, Y0, Y3
	VMULPD  Y1, Y1, Y4
	VADDPD  Y4, Y3, Y3
	VMULPD  Y2, Y2, Y4
	VADDPD  Y4, Y3, Y3
	VSQRTPD Y3, Y3
	VMOVUPD Y3, -32(R12)(CX*8)
	VMULPD  -32(R11)(CX*8), Y13, Y4
	VADDPD  Y11, Y4, Y4
	VCMPPD  $0x12, Y4, Y3, Y4  // length ≤ reach
	VCMPPD  $0x11, Y12, Y3, Y5 // length < far
	VANDPD  Y5, Y4, Y4
	MOVQ    DI, SI
	CMPQ    SI, BX
	JEQ     filtered

cones:
	VBROADCASTSD cone_Dir+0(SI), Y5
	VBROADCASTSD cone_Dir+8(SI), Y6
	VBROADCASTSD cone_Dir+16(SI), Y7
	VMULPD       Y0, Y5, Y5
	VMULPD       Y1, Y6, Y6
	VMULPD       Y2, Y7, Y7
	VADDPD       Y6, Y5, Y5
	VADDPD       Y7, Y5, Y5
	VBROADCASTSD cone_Start(SI), Y6
	VBROADCASTSD cone_Slope(SI), Y7
	VSUBPD       Y6, Y5, Y5
	VMULPD       Y3, Y7, Y7
	VADDPD       Y14, Y7, Y7
	VCMPPD       $0x1d, Y7, Y5, Y5 // in the cone
	VANDNPD      Y4, Y5, Y4
	ADDQ         $cone__size, SI
	CMPQ         SI, BX
	JNE          cones

filtered:
	VMOVMSKPD Y4, AX
	SHLL      $4, DX
	ORL       AX, DX
	SUBQ      $4, CX
	JNZ       points
	MOVL      DX, ret+72(FP)
	VZEROUPPER
	RET

// OFFSETS sets lo and hi to the box's bounds on one axis, less the target's coordinate.
#define OFFSETS(axis, lo, hi) \
	VBROADCASTSD view_at+axis(DI), Y7; \
	VBROADCASTSD axis(SI), lo; \
	VBROADCASTSD 24+axis(SI), hi; \
	VSUBPD       Y7, lo, lo; \
	VSUBPD       Y7, hi, hi

// FACE sets out to whether the cone holds four corners, given their products in x and y in Y6.
#define FACE(z, lengths, out) \
	VMULPD z, Y7, out; \
	VADDPD out, Y6, out; \
	VSUBPD Y8, out, out; \
	VMULPD lengths, Y9, Y12; \
	VADDPD Y14, Y12, Y12; \
	VCMPPD $0x1d, Y12, out, out

// func hidesBoxAVX2(v *view, box *geom.Box, margin float64) bool
TEXT ·hidesBoxAVX2(SB), NOSPLIT, $0-25
	MOVQ         v+0(FP), DI
	MOVQ         box+8(FP), SI
	VBROADCASTSD margin+16(FP), Y14
	OFFSETS(0, Y0, Y6)
	VBLENDPD     $0xa, Y6, Y0, Y0 // x of a face's corners
	OFFSETS(8, Y1, Y6)
	VBLENDPD     $0xc, Y6, Y1, Y1 // y
	OFFSETS(16, Y2, Y3)           // z of the two faces
	VMULPD       Y0, Y0, Y6
	VMULPD       Y1, Y1, Y7
	VADDPD       Y7, Y6, Y6
	VMULPD       Y2, Y2, Y4
	VMULPD       Y3, Y3, Y5
	VADDPD       Y4, Y6, Y4
	VADDPD       Y5, Y6, Y5
	VSQRTPD      Y4, Y4
	VSQRTPD      Y5, Y5
	MOVQ         view_cones(DI), SI
	MOVQ         view_cones+8(DI), CX
	XORL         DX, DX

cones:
	VBROADCASTSD cone_Dir+0(SI), Y6
	VBROADCASTSD cone_Dir+8(SI), Y7
	VMULPD       Y0, Y6, Y6
	VMULPD       Y1, Y7, Y7
	VADDPD       Y7, Y6, Y6
	VBROADCASTSD cone_Dir+16(SI), Y7
	VBROADCASTSD cone_Start(SI), Y8
	VBROADCASTSD cone_Slope(SI), Y9
	FACE(Y2, Y4, Y10)
	FACE(Y3, Y5, Y11)
	VANDPD       Y11, Y10, Y10
	VMOVMSKPD    Y10, AX
	INCL         AX // 16 if it holds all
	ORL          AX, DX
	ADDQ         $cone__size, SI
	DECQ         CX
	JNZ          cones
	SHRL         $4, DX
	MOVB         DX, ret+24(FP)
	VZEROUPPER
	RET
