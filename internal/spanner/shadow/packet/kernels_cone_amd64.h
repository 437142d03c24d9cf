// The vector kernels that make a cone, and add it to the horizon. They use the macros of
// kernels_amd64.h.

// PICKED loads one axis of the picked sites, from the origin.
#define PICKED(axis, v) \
	VMOVUPS (state_offset+axis*VEC)(SI), v; \
	VFMADD231PS v, v, V5; \
	VADDPS  (state_at+axis*VEC)(SI), v, v

// DIRECTION stores one axis of dir, given 1/length in V4, and adds its share of at·dir to V6.
#define DIRECTION(axis) \
	VMULPS      (state_offset+axis*VEC)(SI), V4, V0; \
	VMOVUPS     V0, (cone_dir+axis*VEC)(DI);        \
	VFMADD231PS (state_at+axis*VEC)(SI), V0, V6

// func makeCone(s *state, c *cone) (linked, outside laneSet)
TEXT MAKECONE(SB), NOSPLIT, $0-24
	MOVQ         s+0(FP), SI
	MOVQ         c+8(FP), DI
	VXORPS       V5, V5, V5           // the squared length
	PICKED(0, V0)
	PICKED(1, V1)
	PICKED(2, V2)
	VMOVUPS      state_best(SI), V3
	MARGINS(V14, V13)
	VMOVAPS      V3, V4
	BEYOND(V14, V13, V4)
	VMOVUPS      V4, cone_fartherFrom(DI)
	VMOVUPS      state_reach(SI), V6
	BITS(V4, LE, V6, V6, AX)
	MOVL         AX, linked+16(FP)
	VXORPS       V6, V6, V6           // negative if undecided
	VPBROADCASTD state_faults(SI), V7 // spares
	MOVQ         state_cones(SI), AX
	JMP          more

cones:
	VMOVUPS      cone_outerStart(AX), V4
	VFNMADD231PS cone_dir(AX), V0, V4
	VFNMADD231PS (cone_dir+VEC)(AX), V1, V4
	VFNMADD231PS (cone_dir+2*VEC)(AX), V2, V4
	VFMADD231PS  cone_outerSlope(AX), V3, V4
	VMOVUPS      cone_fartherFrom(AX), V8
	VSUBPS       V3, V8, V8
	VANDNPS      V4, V8, V8           // negative if not outside, and not beyond fartherFrom
	VORPS        V8, V6, V6
	COUNTNEGATIVE(V4, V7)
	ADDQ         $cone__size, AX

more:
	CMPQ  AX, DI
	JNE   cones
	VORPS V7, V6, V6
	SIGNS(V6, AX)
	NOTL  AX
	MOVL  AX, outside+20(FP)

	VSQRTPS      V5, V5
	VBROADCASTSS shortest<>(SB), V4
	VMAXPS       V4, V5, V5
	VBROADCASTSS one<>(SB), V4
	VDIVPS       V5, V4, V4
	VXORPS       V6, V6, V6
	DIRECTION(0)
	DIRECTION(1)
	DIRECTION(2)
	VBROADCASTSS margin<>(SB), V7
	VADDPS       V4, V4, V4
	VFMADD231PS  state_error64(SI), V4, V7 // slopeMargin
	VBROADCASTSS state_inv(SI), V8
	VADDPS       V7, V8, V9
	VMOVUPS      V9, cone_slope(DI)
	VADDPS       V7, V7, V7
	VSUBPS       V7, V8, V8
	VMOVUPS      V8, cone_outerSlope(DI)
	VBROADCASTSS three<>(SB), V7
	VMULPS       state_error32(SI), V7, V7 // startMargin
	VBROADCASTSS state_startFactor(SI), V8
	VMULPS       V5, V8, V8
	VBROADCASTSS infinity<>(SB), V0
	WHERE(V3, EQ, V0, V1, V0, V8)       // nothing was picked
	VADDPS       V7, V8, V9
	VMOVUPS      V9, cone_targetStart(DI)
	VADDPS       V6, V9, V9
	VMOVUPS      V9, cone_start(DI)
	VADDPS       V7, V7, V7
	VSUBPS       V7, V8, V8
	VADDPS       V6, V8, V8
	VMOVUPS      V8, cone_outerStart(DI)
	VZEROUPPER
	RET

// ALONG puts in v the part of dir along one of the horizon's axes.
#define ALONG(axis, v) \
	VBROADCASTSS (state_axes+12*axis)(SI), v;    \
	VMULPS       cone_dir(DI), v, v;            \
	VBROADCASTSS (state_axes+12*axis+4)(SI), V0; \
	VFMADD231PS  (cone_dir+VEC)(DI), V0, v;     \
	VBROADCASTSS (state_axes+12*axis+8)(SI), V0; \
	VFMADD231PS  (cone_dir+2*VEC)(DI), V0, v

// SIDE puts in v the inverse distance V10·cos + V11·sin − V12 at side CX, and moves CX on.
#define SIDE(v) \
	VBROADCASTSS (R8)(CX*4), v;  \
	VBROADCASTSS (R9)(CX*4), V0; \
	VFMSUB213PS  V12, V10, v;    \
	VFMADD231PS  V11, V0, v;     \
	INCQ         CX

// func addToHorizon(s *state, c *cone)
TEXT ADDTOHORIZON(SB), NOSPLIT, $0-16
	MOVQ         s+0(FP), SI
	MOVQ         c+8(FP), DI
	ALONG(0, V10)
	ALONG(1, V11)
	ALONG(2, V12)
	VBROADCASTSS state_above(SI), V0
	VBROADCASTSS state_below(SI), V1
	VXORPS       V2, V2, V2
	VFNMADD231PS V12, V0, V2
	VMULPS       V12, V1, V1
	VMAXPS       V2, V1, V12
	VADDPS       cone_slope(DI), V12, V12
	VBROADCASTSS margin<>(SB), V0
	VADDPS       V0, V12, V12
	VBROADCASTSS one<>(SB), V8
	VDIVPS       cone_targetStart(DI), V8, V0
	VMULPS       V0, V12, V12
	VBROADCASTSS state_level(SI), V1
	VMULPS       V1, V0, V0
	VMULPS       V0, V10, V10
	VMULPS       V0, V11, V11
	MOVQ         state_cos(SI), R8
	MOVQ         state_sin(SI), R9
	MOVQ         state_cos+8(SI), R10
	MOVL         state_faults(SI), R11
	MOVQ         state_inverseDist(SI), DX
	VBROADCASTSS infinity<>(SB), V9 // the least
	XORL         CX, CX
	SIDE(V1)

sectors:
	SIDE(V2)
	VMINPS V1, V2, V1
	MOVL   R11, BX
	TESTL  BX, BX
	JNZ    layers

last:
	VMAXPS  (DX), V1, V1
	VMOVUPS V1, (DX)
	VMINPS  V1, V9, V9
	VMOVAPS V2, V1
	ADDQ    $VEC, DX
	CMPQ    CX, R10
	JLT     sectors

	VDIVPS  V9, V8, V0
	MARGINS(V1, V2)
	BEYOND(V1, V2, V0)
	VMULPS  V0, V0, V0
	VMOVUPS V0, state_closed2(SI)
	VZEROUPPER
	RET

layers: // leave the greater in this layer, and take the lesser to the next
	VMAXPS  (DX), V1, V3
	VMINPS  (DX), V1, V1
	VMOVUPS V3, (DX)
	ADDQ    $VEC, DX
	DECL    BX
	JNZ     layers
	JMP     last
