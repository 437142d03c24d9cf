// The vector kernels on boxes and sectors. They use the macros of kernels_amd64.h.

// CUT loads one axis of the boxes at CX and cuts it to the window. It leaves their centres
// in m and half-sides in h, both from the target, adds the squared gaps to V6, and clears
// the bits in R11 of the lanes in which nothing is left.
#define CUT(lo, hi, axis, m, h) \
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

// TILT adds one axis's share of m·dir − Σ|dirₖ − slope·mₖ/|m||·hₖ to V11. V10 is slope/|m|.
#define TILT(dir, m, h) \
	VBROADCASTSD dir(AX), V12;  \
	VFMADD231PD  m, V12, V11;   \
	VFNMADD231PD m, V10, V12;   \
	VANDPD       V14, V12, V12; \
	VFNMADD231PD h, V12, V11

// func sift(out *lead, v *view, b *boxes) int
TEXT SIFT(SB), NOSPLIT, $64-32
	MOVQ         out+0(FP), R8
	MOVQ         v+8(FP), SI
	MOVQ         b+16(FP), DI
	MOVQ         boxes_node+8(DI), R9
	SHADES(R12, R13)
	XORL         BX, BX                // leads found
	XORL         CX, CX
	VBROADCASTSD half<>(SB), V15
	VBROADCASTSD magnitude<>(SB), V14
	JMP          test

boxes:
	VXORPD       V6, V6, V6
	MOVL         $-1, R11              // the lanes to take
	CUT(boxes_minX, boxes_maxX, 0, V0, V3)
	CUT(boxes_minY, boxes_maxY, 8, V1, V4)
	CUT(boxes_minZ, boxes_maxZ, 16, V2, V5)
	JZ           next
	VSQRTPD      V6, V6
	VBROADCASTSD belowOne<>(SB), V7
	VMULPD       V7, V6, V6            // distance
	MOVQ         boxes_reach(DI), AX
	VBROADCASTSD view_blur(SI), V7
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
	VBROADCASTSD slack<>(SB), V8
	VMULPD       V6, V8, V8
	VPBROADCASTQ view_faults(SI), V9   // spares
	MOVQ         R12, AX

shades:
	VBROADCASTSD shade_slope(AX), V10
	VBROADCASTSD shade_start(AX), V13
	VFMADD231PD  V6, V10, V13
	VADDPD       V8, V13, V13
	VMULPD       V7, V10, V10
	VXORPD       V11, V11, V11
	TILT(shade_dir+0, V0, V3)
	TILT(shade_dir+8, V1, V4)
	TILT(shade_dir+16, V2, V5)
	COUNT(V11, GT, V13, V11, V9)
	ADDQ         $shade__size, AX
	CMPQ         AX, R13
	JNE          shades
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
	MOVQ R10, lead_dist(R8)
	MOVQ DX, lead_index(R8)
	ADDQ $lead__size, R8
	INCQ BX
	JMP  report

next:
	ADDQ $LANES, CX

test:
	CMPQ CX, R9
	JLT  boxes
	MOVQ BX, ret+24(FP)
	VZEROUPPER
	RET

// NEARNESS puts in v the nearness of the arc in V15 to V13, in the sectors at a byte
// offset from CX.
#define NEARNESS(offset, v) \
	VMULPD      (offset)(R8)(CX*8), V15, V0;   \
	VFMADD231PD (offset)(R9)(CX*8), V14, V0;   \
	VMULPD      (offset+8)(R8)(CX*8), V15, V1; \
	VFMADD231PD (offset+8)(R9)(CX*8), V14, V1; \
	VMINPD      V1, V0, V0;                    \
	VSUBPD      V13, V0, v

// SINK leaves the greater of v and the sectors of the layer at DX there, and the lesser in v.
#define SINK(offset, v) \
	VMAXPD  (offset)(DX), v, V0; \
	VMINPD  (offset)(DX), v, v;  \
	VMOVUPD V0, (offset)(DX)

// func darken(h *horizon) float64
TEXT DARKEN(SB), NOSPLIT, $0-16
	MOVQ         h+0(FP), DI
	MOVQ         horizon_cos(DI), R8
	MOVQ         horizon_sin(DI), R9
	MOVQ         horizon_nearness(DI), R10
	MOVQ         horizon_nearness+8(DI), BX
	MOVQ         horizon_arcs(DI), R11
	IMUL3Q       $arc__size, horizon_arcs+8(DI), R12
	ADDQ         R11, R12
	MOVQ         horizon_nearer(DI), SI
	MOVQ         horizon_nearer+8(DI), R13
	LEAQ         (SI)(R13*8), R13
	VBROADCASTSD infinity<>(SB), V9
	XORL         CX, CX

sectors: // two vectors at a time
	VMOVUPD (R10)(CX*8), V7
	VMOVUPD BYTES(R10)(CX*8), V8
	MOVQ    R11, AX

arcs:
	VBROADCASTSD arc_x(AX), V15
	VBROADCASTSD arc_y(AX), V14
	VBROADCASTSD arc_c(AX), V13
	NEARNESS(0, V2)
	NEARNESS(BYTES, V3)
	CMPQ         SI, R13
	JEQ          last
	LEAQ         (SI)(CX*8), DX

layers:
	SINK(0, V2)
	SINK(BYTES, V3)
	LEAQ (DX)(BX*8), DX
	CMPQ DX, R13
	JCS  layers

last:
	VMAXPD V2, V7, V7
	VMAXPD V3, V8, V8
	ADDQ   $arc__size, AX
	CMPQ   AX, R12
	JCS    arcs

	VMOVUPD V7, (R10)(CX*8)
	VMOVUPD V8, BYTES(R10)(CX*8)
	VMINPD  V7, V8, V8
	VMINPD  V8, V9, V9
	ADDQ    $(2*LANES), CX
	CMPQ    CX, BX
	JLT     sectors

	LEAST(V9, V0)
	VMOVSD X9, ret+8(FP)
	VZEROUPPER
	RET

// GAP adds to V0 the squared distance of the sites at CX from a box along one axis.
#define GAP(column, lo, hi) \
	VMOVUPD     (column)(CX*8), V1; \
	VMAXPD      lo, V1, V2;         \
	VMINPD      hi, V2, V2;         \
	VSUBPD      V2, V1, V1;         \
	VFMADD231PD V1, V1, V0

// func approach(gap2 *[32]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32
//
// It also sets bits for lanes past hi.
TEXT APPROACH(SB), NOSPLIT, $0-52
	MOVQ         gap2+0(FP), DI
	MOVQ         box+8(FP), AX
	VBROADCASTSD 0(AX), V10
	VBROADCASTSD 8(AX), V11
	VBROADCASTSD 16(AX), V12
	VBROADCASTSD 24(AX), V13
	VBROADCASTSD 32(AX), V14
	VBROADCASTSD 40(AX), V15
	VBROADCASTSD blur+16(FP), V9
	VBROADCASTSD aboveOne<>(SB), V8
	MOVQ         sites+24(FP), AX
	COLUMNS
	MOVQ         lo+32(FP), CX
	XORL         DX, DX

sites:
	VXORPD      V0, V0, V0
	GAP(R8, V10, V13)
	GAP(R9, V11, V14)
	GAP(R10, V12, V15)
	VMOVUPD     V0, (DI)
	VMOVUPD     (R11)(CX*8), V1
	VFMADD213PD V9, V8, V1
	VMULPD      V1, V1, V1
	BITS(V0, LE, V1, V0, AX)
	ORL         AX, DX
	RORL        $LANES, DX
	ADDQ        $BYTES, DI
	ADDQ        $LANES, CX
	CMPQ        CX, hi+40(FP)
	JLT         sites

	SUBQ lo+32(FP), CX
	ROLL CX, DX
	MOVL DX, ret+48(FP)
	VZEROUPPER
	RET
