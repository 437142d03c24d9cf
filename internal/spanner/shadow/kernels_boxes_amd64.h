// The vector kernel on boxes. It uses the macros of kernels_amd64.h.

// CLIP loads one axis of the boxes at CX and cuts it to the window. It leaves their centres
// in m and half-sides in h, both from the target, adds the squared gaps to V6, and clears
// the bits in R11 of the lanes in which nothing is left.
#define CLIP(lo, hi, axis, m, h) \
	VBROADCASTSD (view_at+axis)(SI), V10;        \
	MOVQ         lo(DI), AX;                     \
	MOVQ         hi(DI), DX;                     \
	VMOVUPD      (AX)(CX*8), V8;                 \
	VMOVUPD      (DX)(CX*8), V7;                 \
	VSUBPD       V10, V8, V8;                    \
	VSUBPD       V10, V7, V7;                    \
	VBROADCASTSD (view_window+axis)(SI), V10;    \
	VMAXPD       V10, V8, V8;                    \
	VBROADCASTSD (view_window+24+axis)(SI), V10; \
	VMINPD       V10, V7, V7;                    \
	BITS(V8, LE, V7, V10, AX);                   \
	ANDL         AX, R11;                        \
	VADDPD       V8, V7, m;                      \
	VSUBPD       V8, V7, h;                      \
	VMULPD       V15, m, m;                      \
	VMULPD       V15, h, h;                      \
	VXORPD       V10, V10, V10;                  \
	VMAXPD       V10, V8, V8;                    \
	VMINPD       V7, V8, V8;                     \
	VFMADD231PD  V8, V8, V6

// LEASTDEPTH adds one axis's share of m·dir − Σ|dirₖ − slope·mₖ/|m||·hₖ to V11. V10 is slope/|m|.
#define LEASTDEPTH(dir, m, h) \
	VBROADCASTSD dir(AX), V12;  \
	VFMADD231PD  m, V12, V11;   \
	VFNMADD231PD m, V10, V12;   \
	VANDPD       V14, V12, V12; \
	VFNMADD231PD h, V12, V11

// func filterBoxes(out []boxCandidate, v *view, b *boxes) int
TEXT FILTERBOXES(SB), NOSPLIT, $64-48
	MOVQ         out_base+0(FP), R8
	MOVQ         v+24(FP), SI
	MOVQ         b+32(FP), DI
	MOVQ         boxes_node+8(DI), R9
	CONES(R12, R13)
	XORL         BX, BX                // candidates found
	XORL         CX, CX
	VBROADCASTSD half<>(SB), V15
	VBROADCASTSD magnitude<>(SB), V14
	JMP          test

boxes:
	VXORPD       V6, V6, V6
	MOVL         $-1, R11              // the lanes to take
	CLIP(boxes_minX, boxes_maxX, 0, V0, V3)
	CLIP(boxes_minY, boxes_maxY, 8, V1, V4)
	CLIP(boxes_minZ, boxes_maxZ, 16, V2, V5)
	JZ           next
	VSQRTPD      V6, V6
	VBROADCASTSD belowOne<>(SB), V7
	VMULPD       V7, V6, V6            // distance
	MOVQ         boxes_reach(DI), AX
	VBROADCASTSD view_roundingError(SI), V7
	VADDPD       (AX)(CX*8), V7, V7
	VBROADCASTSD view_far(SI), V8
	VMINPD       V8, V7, V7
	BITS(V6, LE, V7, V7, AX)
	ANDL         AX, R11
	JZ           next
	VMOVUPD      V6, (SP)
	CMPQ         R12, R13
	JEQ          report

	VMULPD       V0, V0, V6
	VFMADD231PD  V1, V1, V6
	VFMADD231PD  V2, V2, V6
	VSQRTPD      V6, V6
	VBROADCASTSD one<>(SB), V7
	VDIVPD       V6, V7, V7            // 1/|m|
	VMULPD       V3, V3, V8
	VFMADD231PD  V4, V4, V8
	VFMADD231PD  V5, V5, V8
	VMULPD       V15, V8, V8
	VFMADD231PD  V7, V8, V6            // |m| + |h|²/2|m|
	VBROADCASTSD margin<>(SB), V8
	VMULPD       V6, V8, V8
	VPBROADCASTQ view_faults(SI), V9   // spares
	MOVQ         R12, AX

cones:
	VBROADCASTSD inner_Slope(AX), V10
	VBROADCASTSD inner_Start(AX), V13
	VFMADD231PD  V6, V10, V13
	VADDPD       V8, V13, V13
	VMULPD       V7, V10, V10
	VXORPD       V11, V11, V11
	LEASTDEPTH(inner_Dir+0, V0, V3)
	LEASTDEPTH(inner_Dir+8, V1, V4)
	LEASTDEPTH(inner_Dir+16, V2, V5)
	COUNT(V11, GT, V13, V11, V9)
	ADDQ         $cone__size, AX
	CMPQ         AX, R13
	JNE          cones
	SIGNS(V9, AX)
	NOTL         AX
	ANDL         AX, R11

report:
	BSFL R11, DX
	JZ   next
	BTRL DX, R11
	MOVQ (SP)(DX*8), R10
	ADDQ CX, DX
	CMPQ DX, R9
	JGE  next
	MOVQ R10, boxCandidate_dist(R8)
	MOVQ DX, boxCandidate_index(R8)
	ADDQ $boxCandidate__size, R8
	INCQ BX
	JMP  report

next:
	ADDQ $LANES, CX

test:
	CMPQ CX, R9
	JLT  boxes
	MOVQ BX, ret+40(FP)
	VZEROUPPER
	RET
