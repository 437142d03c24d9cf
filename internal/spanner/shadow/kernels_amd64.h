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
//	CHOOSE(bits), then PACK(v)           moves the lanes of those bits to the front.
//	                                     They may use bits, R14 and V6.
//
// A vector of spares holds, as integers, how many more shades each lane can bear. The
// lanes that are ruled out are negative.

#include "go_asm.h"
#include "textflag.h"

#define BYTES (8*LANES)

#define LT $0x11
#define LE $0x12
#define GT $0x1e

#define SCALAR(name, value) DATA name<>(SB)/8, $value; GLOBL name<>(SB), RODATA|NOPTR, $8

SCALAR(infinity, 0x7ff0000000000000)
SCALAR(magnitude, 0x7fffffffffffffff)
SCALAR(slack, 0x3d30000000000000)      // geom.Slack
SCALAR(aboveOne, 0x3ff0000000000100)   // 1 + geom.Slack
SCALAR(belowOne, 0x3feffffffffffe00)   // 1 − geom.Slack
SCALAR(one, 0x3ff0000000000000)
SCALAR(half, 0x3fe0000000000000)
SCALAR(minusOne, -1)
SCALAR(width, LANES)

// SPREAD puts an integer in every lane of V0.
#define SPREAD(register) VMOVQ register, X0; VPBROADCASTQ X0, V0

// COLUMNS points R8 to R11 at the columns whose address is in AX.
#define COLUMNS \
	MOVQ columns_x(AX), R8;  \
	MOVQ columns_y(AX), R9;  \
	MOVQ columns_z(AX), R10; \
	MOVQ columns_reach(AX), R11

// VIEW loads what SITES needs from the view at SI: the target in V15 to V13, near² with
// its sign in V11, the blur in V10 and 1 + Slack in V9.
#define VIEW \
	VBROADCASTSD view_at+0(SI), V15;  \
	VBROADCASTSD view_at+8(SI), V14;  \
	VBROADCASTSD view_at+16(SI), V13; \
	VBROADCASTSD view_near(SI), V11;  \
	VBROADCASTSD magnitude<>(SB), V0; \
	VANDPD       V11, V0, V0;         \
	VMULPD       V0, V11, V11;        \
	VBROADCASTSD view_blur(SI), V10;  \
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

// SHADE counts the shade at AX against the spares in V4 of those sites, and moves AX on.
// It compares squares, which needs no root. V7 is the mask of magnitudes.
#define SHADE \
	VBROADCASTSD shade_start(AX), V5;  \
	VBROADCASTSD shade_dir+0(AX), V6;  \
	VFMSUB231PD  V0, V6, V5;           \
	VBROADCASTSD shade_dir+8(AX), V6;  \
	VFMADD231PD  V1, V6, V5;           \
	VBROADCASTSD shade_dir+16(AX), V6; \
	VFMADD231PD  V2, V6, V5;           \
	VANDPD       V5, V7, V6;           \
	VMULPD       V6, V5, V5;           \
	VBROADCASTSD shade_slope2(AX), V6; \
	VMULPD       V3, V6, V6;           \
	COUNT(V6, LE, V5, V5, V4);         \
	ADDQ         $shade__size, AX

// SHADES points two registers at the start and the end of the view's shades.
#define SHADES(start, end) \
	MOVQ   view_shades(SI), start;               \
	IMUL3Q $shade__size, view_shades+8(SI), end; \
	ADDQ   start, end

// APPEND packs a vector onto a column of the pool at DI, whose length is in BX.
#define APPEND(v, column) \
	MOVQ    column(DI), AX; \
	PACK(v);                \
	VMOVUPD v, (AX)(BX*8)

// func collect(p *pool, v *view, sites *columns, lo, hi int, base int32)
//
// It tests a block of up to 64 sites, and only then packs the survivors. If the
// place of each store hung on the test before it, a processor that does not
// speculate past stores would wait for every test in turn.
TEXT COLLECT(SB), $1088-44
	MOVQ         p+0(FP), DI
	MOVQ         v+8(FP), SI
	MOVQ         pool_n(DI), BX
	VIEW
	VBROADCASTSD view_far(SI), V12
	LEAQ         63(SP), R12
	ANDQ         $-64, R12           // a block's squares, and then its spares

block:
	MOVQ         lo+24(FP), DX
	MOVQ         hi+32(FP), CX
	SUBQ         DX, CX
	JLE          done
	MOVL         $64, AX
	CMPQ         CX, AX
	CMOVQGT      AX, CX              // its size
	MOVQ         sites+16(FP), AX
	COLUMNS
	LEAQ         (R8)(DX*8), R8
	LEAQ         (R9)(DX*8), R9
	LEAQ         (R10)(DX*8), R10
	LEAQ         (R11)(DX*8), R11
	XORL         DX, DX
	XORL         R13, R13            // a bit for each site to take
	VPBROADCASTQ view_faults(SI), V8
	VBROADCASTSD magnitude<>(SB), V7

sites:
	SITES
	VMINPD  V12, V4, V4
	VMULPD  V4, V4, V4
	BITS(V3, LE, V4, V4, R14)
	BITS(V3, GT, V11, V5, AX)
	ANDL    AX, R14
	VMOVUPD V3, (R12)(DX*8)
	VMOVAPD V8, V4
	CMPQ    view_shades+8(SI), $0
	JEQ     tested
	SHADES(AX, R15)

shades:
	SHADE
	CMPQ AX, R15
	JNE  shades
	SIGNS(V4, AX)
	NOTL AX
	ANDL AX, R14

tested:
	VMOVUPD V4, 512(R12)(DX*8)
	ORQ     R14, R13
	RORQ    $LANES, R13
	ADDQ    $LANES, DX
	CMPQ    DX, CX
	JLT     sites

	// Drop the bits of the lanes past the end, which are the highest, and move the rest down.
	MOVQ CX, R11
	SUBQ DX, CX
	NEGQ CX
	SHLQ CX, R13
	MOVQ R11, CX
	ROLQ CX, R13
	MOVQ lo+24(FP), AX
	ADDQ CX, lo+24(FP)
	TESTQ R13, R13
	JZ   block

	ADDL         base+40(FP), AX
	SPREAD(AX)
	VPADDD       ·laneNumbers(SB), V0, V8 // the sites of the tags
	VPBROADCASTQ width<>(SB), V7
	XORL         DX, DX

pack:
	MOVL    R13, R11
	ANDL    $(1<<LANES-1), R11
	POPCNTL R11, CX
	CHOOSE(R11)
	OFFSETS
	VMOVUPD (R12)(DX*8), V3
	VMOVUPD 512(R12)(DX*8), V4
	VPSLLQ  $32, V4, V4
	VORPD   V8, V4, V4
	APPEND(V0, pool_x)
	APPEND(V1, pool_y)
	APPEND(V2, pool_z)
	APPEND(V3, pool_dist)
	APPEND(V4, pool_tag)
	VPADDD  V7, V8, V8
	ADDQ    CX, BX
	ADDQ    $LANES, DX
	SHRQ    $LANES, R13
	JNZ     pack
	JMP     block

done:
	MOVQ pool_dist(DI), AX
	MOVQ pool_n(DI), CX
	JMP  more

roots: // only the survivors need theirs
	VSQRTPD (AX)(CX*8), V0
	VMOVUPD V0, (AX)(CX*8)
	ADDQ    $LANES, CX

more:
	CMPQ         CX, BX
	JLT          roots
	MOVQ         BX, pool_n(DI)
	VBROADCASTSD infinity<>(SB), V0
	VMOVUPD      V0, (AX)(BX*8)
	VZEROUPPER
	RET

// SIDES loads distances of the pool into V0, and the sides of the test for the shade in
// V15 to V11: it holds the lanes in which V2 ≤ V1.
#define SIDES \
	VMOVUPD     (R11)(CX*8), V0;      \
	VMULPD      (R8)(CX*8), V15, V1;  \
	VFMADD231PD (R9)(CX*8), V14, V1;  \
	VFMADD231PD (R10)(CX*8), V13, V1; \
	VMOVAPD     V12, V2;              \
	VFMADD231PD V0, V11, V2

// RANK stores the distances in V0, and moves on. For each lane V9 keeps the least so
// far, V8 the second least, and V7 the place of the least. V6 holds the present places.
#define RANK \
	VMOVUPD V0, (R11)(CX*8);       \
	WHERE(V0, LT, V9, V1, V6, V7); \
	VMAXPD  V0, V9, V1;            \
	VMINPD  V0, V9, V9;            \
	VMINPD  V1, V8, V8;            \
	VPADDQ  V5, V6, V6;            \
	ADDQ    $LANES, CX;            \
	CMPQ    CX, BX

// func sweep(p *pool, v *view, s *shade, from int) (dist float64, index, rivals int)
TEXT SWEEP(SB), NOSPLIT, $64-56
	MOVQ         p+0(FP), DI
	MOVQ         v+8(FP), SI
	MOVQ         s+16(FP), AX
	MOVQ         from+24(FP), CX
	MOVQ         pool_x(DI), R8
	MOVQ         pool_y(DI), R9
	MOVQ         pool_z(DI), R10
	MOVQ         pool_dist(DI), R11
	MOVQ         pool_n(DI), BX
	VBROADCASTSD shade_dir+0(AX), V15
	VBROADCASTSD shade_dir+8(AX), V14
	VBROADCASTSD shade_dir+16(AX), V13
	VBROADCASTSD shade_start(AX), V12
	VBROADCASTSD shade_slope(AX), V11
	VBROADCASTSD infinity<>(SB), V10
	VMOVAPD      V10, V9
	VMOVAPD      V10, V8
	VMOVUPD      ·laneNumbers(SB), V6
	VMOVAPD      V6, V7
	VPBROADCASTQ width<>(SB), V5
	MOVQ         pool_tag(DI), R12
	CMPQ         view_faults(SI), $0
	JEQ          strike

count:
	SIDES
	VXORPD  V3, V3, V3
	COUNT(V2, LE, V1, V2, V3)
	VPSLLQ  $32, V3, V3
	VPADDD  (R12)(CX*8), V3, V3
	VMOVUPD V3, (R12)(CX*8)
	BLEND(V3, V10, V0, V0)
	RANK
	JLT     count
	JMP     swept

strike: // no site has a shade to spare
	SIDES
	WHERE(V2, LE, V1, V2, V10, V0)
	RANK
	JLT strike

swept:
	VMOVUPD      V7, (SP)
	VMOVAPD      V9, V0
	LEAST(V0, V1)
	VMOVSD       X0, dist+32(FP)
	VBROADCASTSD view_blur(SI), V1
	VADDPD       V1, V1, V1
	VBROADCASTSD aboveOne<>(SB), V2
	VFMADD213PD  V1, V2, V0         // the end of the tie
	BITS(V9, LE, V0, V1, AX)
	BITS(V8, LE, V0, V2, DX)
	BSFL         AX, CX
	MOVQ         (SP)(CX*8), CX
	ADDQ         from+24(FP), CX
	MOVQ         CX, index+40(FP)
	POPCNTL      AX, AX
	LEAQ         -1(AX)(DX*1), AX
	MOVQ         AX, rivals+48(FP)
	VZEROUPPER
	RET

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

#include "kernels_deep_amd64.h"
