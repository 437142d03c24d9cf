//go:build !purego

// AVX2 twins of the loops in kernels.go, which says what each one computes.

#include "go_asm.h"
#include "textflag.h"
#include "kernels_amd64.h"

// PACK appends the lanes that the permutation Y6 selects, from a column of the
// block on the stack to one of the pool, whose length is in BX.
#define PACK(offset, column) \
	VPERMD  offset(SP)(DX*8), Y6, Y0; \
	VMOVDQU Y0, (column)(BX*8)

// func collectAVX2(p *pool, v *view, sites *columns, lo, hi int, base int32)
//
// It tests a block of up to 64 sites, and only then packs the survivors. If the
// place of each store hung on the test before it, a processor that does not
// speculate past stores would wait for every test in turn.
TEXT ·collectAVX2(SB), $2600-44
	MOVQ         v+8(FP), SI
	MOVQ         p+0(FP), DI
	MOVQ         pool_n(DI), BX
	VBROADCASTSD view_at+0(SI), Y15
	VBROADCASTSD view_at+8(SI), Y14
	VBROADCASTSD view_at+16(SI), Y13
	VBROADCASTSD view_far(SI), Y12
	VBROADCASTSD view_near(SI), Y11
	VBROADCASTSD magnitude<>(SB), Y0
	VANDPD       Y11, Y0, Y0
	VMULPD       Y0, Y11, Y11 // near², with its sign
	VBROADCASTSD view_blur(SI), Y10
	VBROADCASTSD aboveOne<>(SB), Y9
	MOVQ         lo+24(FP), DX
	MOVL         base+40(FP), AX
	ADDL         DX, AX
	MOVQ         view_faults(SI), CX
	SHLQ         $32, CX
	ORQ          CX, AX
	VMOVQ        AX, X8
	VPBROADCASTQ X8, Y8
	VPADDD       laneNumbers<>(SB), Y8, Y8 // the tags of sites in no shade
	VPBROADCASTQ four<>(SB), Y0
	VMOVDQU      Y0, 2568(SP)

block:
	MOVQ    DX, 2560(SP)           // the block's first site
	MOVQ    hi+32(FP), CX
	SUBQ    DX, CX
	JLE     done
	MOVL    $64, AX
	CMPQ    CX, AX
	CMOVQGT AX, CX                 // its size
	MOVQ    sites+16(FP), AX
	MOVQ    columns_x(AX), R8
	MOVQ    columns_y(AX), R9
	MOVQ    columns_z(AX), R10
	MOVQ    columns_reach(AX), R11
	LEAQ    (R8)(DX*8), R8
	LEAQ    (R9)(DX*8), R9
	LEAQ    (R10)(DX*8), R10
	LEAQ    (R11)(DX*8), R11
	XORL    DX, DX
	XORL    R13, R13               // a bit for each site to take

sites:
	VMOVUPD     (R8)(DX*8), Y0
	VMOVUPD     (R9)(DX*8), Y1
	VMOVUPD     (R10)(DX*8), Y2
	VSUBPD      Y15, Y0, Y0        // offset
	VSUBPD      Y14, Y1, Y1
	VSUBPD      Y13, Y2, Y2
	VMULPD      Y0, Y0, Y3
	VFMADD231PD Y1, Y1, Y3
	VFMADD231PD Y2, Y2, Y3         // its square
	VMOVUPD     Y0, 0(SP)(DX*8)
	VMOVUPD     Y1, 512(SP)(DX*8)
	VMOVUPD     Y2, 1024(SP)(DX*8)
	VMOVUPD     Y3, 1536(SP)(DX*8)
	VMOVUPD     (R11)(DX*8), Y4
	VFMADD213PD Y10, Y9, Y4
	VMINPD      Y12, Y4, Y4
	VMULPD      Y4, Y4, Y4
	VCMPPD      LE, Y4, Y3, Y4
	VCMPPD      GT, Y11, Y3, Y5
	VANDPD      Y5, Y4, Y4
	VMOVDQU     Y8, 2048(SP)(DX*8)
	VPADDD      2568(SP), Y8, Y8
	MOVQ        view_shades+8(SI), R12
	TESTQ       R12, R12
	JZ          tested
	MOVQ        view_shades(SI), AX
	VSQRTPD     Y3, Y3
	VPXOR       Y9, Y9, Y9         // minus the number of shades

shades:
	VBROADCASTSD shade_start(AX), Y5
	VBROADCASTSD shade_slope(AX), Y6
	VFMADD231PD  Y3, Y6, Y5
	VBROADCASTSD shade_dir+0(AX), Y6
	VMULPD       Y0, Y6, Y7
	VBROADCASTSD shade_dir+8(AX), Y6
	VFMADD231PD  Y1, Y6, Y7
	VBROADCASTSD shade_dir+16(AX), Y6
	VFMADD231PD  Y2, Y6, Y7
	VCMPPD       LE, Y7, Y5, Y7
	VPADDQ       Y7, Y9, Y9
	ADDQ         $shade__size, AX
	DECQ         R12
	JNZ          shades

	VPSLLQ       $32, Y9, Y9
	VPADDD       2048(SP)(DX*8), Y9, Y9
	VMOVDQU      Y9, 2048(SP)(DX*8)
	VANDNPD      Y4, Y9, Y4        // only the signs count
	VBROADCASTSD aboveOne<>(SB), Y9

tested:
	VMOVMSKPD Y4, AX
	ORQ       AX, R13
	RORQ      $4, R13
	ADDQ      $4, DX
	CMPQ      DX, CX
	JLT       sites
	ROLQ      CX, R13
	TESTQ     R13, R13
	JZ        next

	MOVQ         pool_x(DI), R8
	MOVQ         pool_y(DI), R9
	MOVQ         pool_z(DI), R10
	MOVQ         pool_dist(DI), R11
	MOVQ         pool_tag(DI), R12
	LEAQ         ·packing(SB), R14
	XORL         DX, DX

pack:
	MOVL    R13, AX
	ANDL    $15, AX
	SHRQ    $4, R13
	SHLL    $5, AX
	VMOVDQU (R14)(AX*1), Y6
	PACK(0, R8)
	PACK(512, R9)
	PACK(1024, R10)
	PACK(1536, R11)
	PACK(2048, R12)
	POPCNTL AX, AX
	ADDQ    AX, BX
	ADDQ    $4, DX
	CMPQ    DX, CX
	JLT     pack

next:
	ADDQ 2560(SP), DX
	JMP  block

done:
	MOVQ pool_dist(DI), AX
	MOVQ pool_n(DI), CX
	JMP  more

roots: // only the survivors need theirs
	VSQRTPD (AX)(CX*8), Y0
	VMOVUPD Y0, (AX)(CX*8)
	ADDQ    $4, CX

more:
	CMPQ         CX, BX
	JLT          roots
	MOVQ         BX, pool_n(DI)
	VBROADCASTSD infinity<>(SB), Y0
	VMOVUPD      Y0, (AX)(BX*8)
	VZEROUPPER
	RET

// SHADED loads four distances of the pool into Y0, and sets the lanes of Y2 that the
// shade in Y15..Y11 holds.
#define SHADED \
	VMOVUPD     (R11)(CX*8), Y0;      \
	VMULPD      (R8)(CX*8), Y15, Y1;  \
	VFMADD231PD (R9)(CX*8), Y14, Y1;  \
	VFMADD231PD (R10)(CX*8), Y13, Y1; \
	VMOVAPD     Y12, Y2;              \
	VFMADD231PD Y0, Y11, Y2;          \
	VCMPPD      LE, Y1, Y2, Y2

// STRIKE rules out the lanes whose sign is set in Y2, lowers Y9 to the distances of the
// others, and moves on.
#define STRIKE \
	VBLENDVPD Y2, Y10, Y0, Y0; \
	VMOVUPD   Y0, (R11)(CX*8); \
	VMINPD    Y0, Y9, Y9;      \
	ADDQ      $4, CX;          \
	CMPQ      CX, BX

// func sweepAVX2(p *pool, v *view, s *shade, from int) (dist float64, index, rivals int)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-56
	MOVQ         p+0(FP), DI
	MOVQ         v+8(FP), SI
	MOVQ         s+16(FP), AX
	MOVQ         pool_x(DI), R8
	MOVQ         pool_y(DI), R9
	MOVQ         pool_z(DI), R10
	MOVQ         pool_dist(DI), R11
	MOVQ         pool_n(DI), BX
	VBROADCASTSD shade_dir+0(AX), Y15
	VBROADCASTSD shade_dir+8(AX), Y14
	VBROADCASTSD shade_dir+16(AX), Y13
	VBROADCASTSD shade_start(AX), Y12
	VBROADCASTSD shade_slope(AX), Y11
	VBROADCASTSD infinity<>(SB), Y10
	VMOVAPD      Y10, Y9              // least distance
	MOVQ         from+24(FP), CX
	MOVQ         pool_tag(DI), R12
	CMPQ         view_faults(SI), $0
	JEQ          shade

count:
	SHADED
	VPSLLQ  $32, Y2, Y2
	VPADDD  (R12)(CX*8), Y2, Y2
	VMOVDQU Y2, (R12)(CX*8)
	STRIKE
	JLT     count
	JMP     swept

shade: // no site has a shade to spare
	SHADED
	STRIKE
	JLT shade

swept:
	LEAST(Y9, Y0)
	VMOVSD       X9, dist+32(FP)
	VBROADCASTSD view_blur(SI), Y1
	VADDPD       Y1, Y1, Y1
	VBROADCASTSD aboveOne<>(SB), Y2
	VFMADD213PD  Y1, Y2, Y9           // the end of the tie

	// Each site in the tie adds its index to the low half of a sum, and one
	// to the high half.
	VPBROADCASTQ oneMatch<>(SB), Y8
	VPADDQ       laneNumbers<>(SB), Y8, Y8
	VPBROADCASTQ from+24(FP), Y7
	VPADDQ       Y7, Y8, Y8
	VPBROADCASTQ four<>(SB), Y7
	VPXOR        Y6, Y6, Y6
	MOVQ         from+24(FP), CX

tie:
	VMOVUPD (R11)(CX*8), Y0
	VCMPPD  LE, Y9, Y0, Y0
	VPAND   Y8, Y0, Y0
	VPADDD  Y0, Y6, Y6
	VPADDQ  Y7, Y8, Y8
	ADDQ    $4, CX
	CMPQ    CX, BX
	JLT     tie

	VEXTRACTI128 $1, Y6, X0
	VPADDD       X0, X6, X6
	VPSHUFD      $0x4e, X6, X0
	VPADDD       X0, X6, X6
	VMOVQ        X6, AX
	MOVL         AX, DX
	SHRQ         $32, AX
	DECQ         AX
	MOVQ         DX, index+40(FP)
	MOVQ         AX, rivals+48(FP)
	VZEROUPPER
	RET

// AXIS loads one axis of four boxes and cuts it to the window. It leaves their
// centres in m and half-sides in h, both from the target, adds the squared gaps to Y6,
// and clears the lanes of Y9 in which nothing is left.
#define AXIS(lo, hi, axis, m, h) \
	VBROADCASTSD (view_at+axis)(SI), Y10;        \
	MOVQ         lo(DI), AX;                     \
	MOVQ         hi(DI), DX;                     \
	VMOVUPD      (AX)(CX*8), Y8;                 \
	VMOVUPD      (DX)(CX*8), Y7;                 \
	VSUBPD       Y10, Y8, Y8;                    \
	VSUBPD       Y10, Y7, Y7;                    \
	VBROADCASTSD (view_window+axis)(SI), Y10;    \
	VMAXPD       Y10, Y8, Y8;                    \
	VBROADCASTSD (view_window+24+axis)(SI), Y10; \
	VMINPD       Y10, Y7, Y7;                    \
	VCMPPD       LE, Y7, Y8, Y10;                \
	VANDPD       Y10, Y9, Y9;                    \
	VADDPD       Y8, Y7, m;                      \
	VSUBPD       Y8, Y7, h;                      \
	VMULPD       Y15, m, m;                      \
	VMULPD       Y15, h, h;                      \
	VXORPD       Y10, Y10, Y10;                  \
	VMAXPD       Y10, Y8, Y8;                    \
	VMINPD       Y7, Y8, Y8;                     \
	VFMADD231PD  Y8, Y8, Y6

// TILT adds one axis's share of m·dir − Σ|dirₖ − slope·mₖ/|m||·hₖ to Y11. Y10 is slope/|m|.
#define TILT(dir, m, h) \
	VBROADCASTSD dir(AX), Y12; \
	VFMADD231PD  m, Y12, Y11;  \
	VFNMADD231PD m, Y10, Y12;  \
	VANDPD       Y14, Y12, Y12; \
	VFNMADD231PD h, Y12, Y11

// func siftAVX2(out *lead, v *view, b *boxes) int
TEXT ·siftAVX2(SB), NOSPLIT, $64-32
	MOVQ         out+0(FP), R8
	MOVQ         v+8(FP), SI
	MOVQ         b+16(FP), DI
	MOVQ         boxes_node+8(DI), R9
	XORL         BX, BX                // leads found
	XORL         CX, CX
	VBROADCASTSD half<>(SB), Y15
	VBROADCASTSD magnitude<>(SB), Y14
	JMP          test

boxes:
	VXORPD       Y6, Y6, Y6
	VPCMPEQQ     Y9, Y9, Y9            // the lanes to take
	AXIS(boxes_minX, boxes_maxX, 0, Y0, Y3)
	AXIS(boxes_minY, boxes_maxY, 8, Y1, Y4)
	AXIS(boxes_minZ, boxes_maxZ, 16, Y2, Y5)
	VTESTPD      Y9, Y9
	JZ           next
	VSQRTPD      Y6, Y6
	VBROADCASTSD belowOne<>(SB), Y7
	VMULPD       Y7, Y6, Y6            // distance
	MOVQ         boxes_reach(DI), AX
	VBROADCASTSD view_blur(SI), Y7
	VADDPD       (AX)(CX*8), Y7, Y7
	VBROADCASTSD view_far(SI), Y8
	VMINPD       Y8, Y7, Y7
	VCMPPD       LE, Y7, Y6, Y7
	VANDPD       Y7, Y9, Y9
	VTESTPD      Y9, Y9
	JZ           next
	VMOVUPD      Y6, (SP)
	MOVQ         view_shades+8(SI), DX
	TESTQ        DX, DX
	JZ           report

	VMULPD       Y0, Y0, Y6
	VFMADD231PD  Y1, Y1, Y6
	VFMADD231PD  Y2, Y2, Y6
	VSQRTPD      Y6, Y6
	VBROADCASTSD one<>(SB), Y7
	VDIVPD       Y6, Y7, Y7            // 1/|m|
	VMULPD       Y3, Y3, Y8
	VFMADD231PD  Y4, Y4, Y8
	VFMADD231PD  Y5, Y5, Y8
	VMULPD       Y15, Y8, Y8
	VFMADD231PD  Y7, Y8, Y6            // |m| + |h|²/2|m|
	VBROADCASTSD slack<>(SB), Y8
	VMULPD       Y6, Y8, Y8
	MOVQ         view_shades(SI), AX
	VMOVUPD      Y9, 32(SP)
	VPBROADCASTQ view_faults(SI), Y9   // the shades to spare

shades:
	VBROADCASTSD shade_slope(AX), Y10
	VBROADCASTSD shade_start(AX), Y13
	VFMADD231PD  Y6, Y10, Y13
	VADDPD       Y8, Y13, Y13
	VMULPD       Y7, Y10, Y10
	VXORPD       Y11, Y11, Y11
	TILT(shade_dir+0, Y0, Y3)
	TILT(shade_dir+8, Y1, Y4)
	TILT(shade_dir+16, Y2, Y5)
	VCMPPD       GT, Y13, Y11, Y11
	VPADDQ       Y11, Y9, Y9
	ADDQ         $shade__size, AX
	DECQ         DX
	JNZ          shades
	VANDNPD      32(SP), Y9, Y9        // only the signs count

report:
	VMOVMSKPD Y9, AX

lanes:
	BSFL AX, DX
	JZ   next
	BTRL DX, AX
	MOVQ (SP)(DX*8), R10
	ADDQ CX, DX
	CMPQ DX, R9
	JGE  next
	MOVQ R10, lead_dist(R8)
	MOVQ DX, lead_index(R8)
	ADDQ $lead__size, R8
	INCQ BX
	JMP  lanes

next:
	ADDQ $4, CX

test:
	CMPQ CX, R9
	JLT  boxes
	MOVQ BX, ret+24(FP)
	VZEROUPPER
	RET

// NEARNESS puts in y the nearness of the arc in Y15..Y13 in four sectors, at a byte
// offset from CX.
#define NEARNESS(offset, y) \
	VMULPD      offset(R8)(CX*8), Y15, Y0;     \
	VFMADD231PD offset(R9)(CX*8), Y14, Y0;     \
	VMULPD      (offset+8)(R8)(CX*8), Y15, Y1; \
	VFMADD231PD (offset+8)(R9)(CX*8), Y14, Y1; \
	VMINPD      Y1, Y0, Y0;                    \
	VSUBPD      Y13, Y0, y

// SINK leaves the greater of y and four sectors of the layer at DX there, and the
// lesser in y.
#define SINK(offset, y) \
	VMAXPD  offset(DX), y, Y0; \
	VMINPD  offset(DX), y, y;  \
	VMOVUPD Y0, offset(DX)

// func darkenAVX2(h *horizon) float64
TEXT ·darkenAVX2(SB), NOSPLIT, $0-16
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
	VBROADCASTSD infinity<>(SB), Y9
	XORL         CX, CX

sectors: // eight at a time
	VMOVUPD (R10)(CX*8), Y7
	VMOVUPD 32(R10)(CX*8), Y8
	MOVQ    R11, AX

arcs:
	VBROADCASTSD arc_x(AX), Y15
	VBROADCASTSD arc_y(AX), Y14
	VBROADCASTSD arc_c(AX), Y13
	NEARNESS(0, Y2)
	NEARNESS(32, Y3)
	CMPQ         SI, R13
	JEQ          last
	LEAQ         (SI)(CX*8), DX

layers:
	SINK(0, Y2)
	SINK(32, Y3)
	LEAQ (DX)(BX*8), DX
	CMPQ DX, R13
	JCS  layers

last:
	VMAXPD Y2, Y7, Y7
	VMAXPD Y3, Y8, Y8
	ADDQ   $arc__size, AX
	CMPQ   AX, R12
	JCS    arcs

	VMOVUPD Y7, (R10)(CX*8)
	VMOVUPD Y8, 32(R10)(CX*8)
	VMINPD  Y7, Y8, Y8
	VMINPD  Y8, Y9, Y9
	ADDQ    $8, CX
	CMPQ    CX, BX
	JLT     sectors

	LEAST(Y9, Y0)
	VMOVSD X9, ret+8(FP)
	VZEROUPPER
	RET

// GAP adds to Y0 the squared distance of four sites from a box along one axis.
#define GAP(column, lo, hi) \
	VMOVUPD     (column)(CX*8), Y1; \
	VMAXPD      lo, Y1, Y2;         \
	VMINPD      hi, Y2, Y2;         \
	VSUBPD      Y2, Y1, Y1;         \
	VFMADD231PD Y1, Y1, Y0

// func approachAVX2(gap2 *[32]float64, box *geom.Box, blur float64, sites *columns, lo, hi int) uint32
TEXT ·approachAVX2(SB), NOSPLIT, $0-52
	MOVQ         gap2+0(FP), DI
	MOVQ         box+8(FP), AX
	VBROADCASTSD 0(AX), Y10
	VBROADCASTSD 8(AX), Y11
	VBROADCASTSD 16(AX), Y12
	VBROADCASTSD 24(AX), Y13
	VBROADCASTSD 32(AX), Y14
	VBROADCASTSD 40(AX), Y15
	VBROADCASTSD blur+16(FP), Y9
	VBROADCASTSD aboveOne<>(SB), Y8
	MOVQ         sites+24(FP), AX
	MOVQ         columns_x(AX), R8
	MOVQ         columns_y(AX), R9
	MOVQ         columns_z(AX), R10
	MOVQ         columns_reach(AX), R11
	MOVQ         lo+32(FP), CX
	XORL         DX, DX

sites:
	VXORPD      Y0, Y0, Y0
	GAP(R8, Y10, Y13)
	GAP(R9, Y11, Y14)
	GAP(R10, Y12, Y15)
	VMOVUPD     Y0, (DI)
	VMOVUPD     (R11)(CX*8), Y1
	VFMADD213PD Y9, Y8, Y1
	VMULPD      Y1, Y1, Y1
	VCMPPD      LE, Y1, Y0, Y0
	VMOVMSKPD   Y0, AX
	ORL         AX, DX
	RORL        $4, DX
	ADDQ        $32, DI
	ADDQ        $4, CX
	CMPQ        CX, hi+40(FP)
	JLT         sites

	SUBQ lo+32(FP), CX
	ROLL CX, DX
	MOVL DX, ret+48(FP)
	VZEROUPPER
	RET
