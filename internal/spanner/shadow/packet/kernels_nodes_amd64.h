// The vector kernels on nodes. They use the macros of kernels_amd64.h.

// GAP adds to V0 the squared distances from the targets to the node at DI, along one axis.
#define GAP(axis, at) \
	VBROADCASTSS (node_min+4*axis)(DI), V1; \
	VBROADCASTSS (node_max+4*axis)(DI), V2; \
	VMAXPS       at, V1, V1;                \
	VMINPS       V2, V1, V1;                \
	VSUBPS       at, V1, V1;                \
	VFMADD231PS  V1, V1, V0

// func measureNodes(s *state, nodes []node, parent *vec)
TEXT MEASURENODES(SB), NOSPLIT, $0-40
	MOVQ         s+0(FP), SI
	MOVQ         nodes_base+8(FP), DI
	MOVQ         nodes_len+16(FP), CX
	MOVQ         parent+32(FP), AX
	VMOVUPS      (AX), V9
	VPSRAD       $31, V9, V9             // 0, or ruledOut
	VBROADCASTSS ones<>(SB), V8
	VBROADCASTSS longest<>(SB), V7
	VMOVUPS      state_at(SI), V10
	VMOVUPS      (state_at+VEC)(SI), V11
	VMOVUPS      (state_at+2*VEC)(SI), V12
	MARGINS(V14, V13)

nodes:
	VMOVAPS      V9, V0
	GAP(0, V10)
	GAP(1, V11)
	GAP(2, V12)
	VBROADCASTSS node_reach(DI), V1
	VMINPS       V7, V1, V1
	BEYOND(V14, V13, V1)
	VMULPS       V1, V1, V1
	WHERE(V0, NLE, V1, V1, V8, V0)
	VMOVUPS      V0, node_dist2(DI)
	MOVL         $0, node_applied(DI)
	ADDQ         $node__size, DI
	DECQ         CX
	JNZ          nodes
	VZEROUPPER
	RET

// NODE points DI at node CX of those at R8, and loads its dist2 into V0.
#define NODE \
	IMUL3Q  $node__size, CX, DI; \
	ADDQ    R8, DI;              \
	VMOVUPS node_dist2(DI), V0

// NEEDED puts in V1 the most that dist2 may be for that node to be needed: V13, or less by the horizon.
#define NEEDED \
	VBROADCASTSS node_horizonFrom2(DI), V1;   \
	VMAXPS       state_closed2(SI), V1, V1; \
	VMINPS       V13, V1, V1

// Scratch for filterNodes: the half-sides, 1/|m|, and the margin for rounding.
#define HALF(axis) (state_scratch+axis*VEC)(SI)
#define INVERSE (state_scratch+3*VEC)(SI)
#define MARGIN (state_scratch+4*VEC)(SI)

// CENTRE puts one axis of the node's centre, from the targets, in m and stores its half-side.
// It adds their squares to V7 and V8. V10 is 1/2.
#define CENTRE(axis, m) \
	VBROADCASTSS (node_min+4*axis)(DI), m;      \
	VBROADCASTSS (node_max+4*axis)(DI), V4;     \
	VSUBPS       m, V4, V4;                     \
	VMULPS       V10, V4, V4;                   \
	VMOVUPS      V4, HALF(axis);                \
	VSUBPS       (state_at+axis*VEC)(SI), m, m; \
	VADDPS       V4, m, m;                      \
	VFMADD231PS  m, m, V7;                      \
	VFMADD231PS  V4, V4, V8

// DEPTH puts V7 and the depth of the cone at AX in V10.
#define DEPTH \
	VSUBPS       cone_targetStart(AX), V7, V10;      \
	VFNMADD231PS cone_slope(AX), V8, V10;         \
	VFMADD231PS  cone_dir(AX), V1, V10;           \
	VFMADD231PS  (cone_dir+VEC)(AX), V2, V10;     \
	VFMADD231PS  (cone_dir+2*VEC)(AX), V3, V10

#define SPREADAXIS(axis, m, dir, depth) \
	VFNMADD231PS m, V9, dir;    \
	VORPS        V15, dir, dir; \
	VFMADD231PS  HALF(axis), dir, depth

// SPREAD subtracts from depth the spread of a cone with dir in V4 to V6 and slope in V9.
#define SPREAD(depth) \
	VMULPS INVERSE, V9, V9; \
	SPREADAXIS(0, V1, V4, depth);  \
	SPREADAXIS(1, V2, V5, depth);  \
	SPREADAXIS(2, V3, V6, depth)

// func filterNodes(s *state, nodes []node, set uint64) (needed, hidden uint64, nearest int)
//
// It first finds the nodes that are near enough, without a branch. Only those are tested against the cones.
TEXT FILTERNODES(SB), NOSPLIT, $0-64
	MOVQ         s+0(FP), SI
	MOVQ         nodes_base+8(FP), R8
	MOVQ         set+32(FP), BX
	MARGINS(V0, V1)
	VMOVUPS      state_best(SI), V13
	BEYOND(V0, V1, V13)
	VMULPS       V13, V13, V13
	VMINPS       state_ceiling(SI), V13, V13
	VBROADCASTSS sign<>(SB), V15
	XORL         R9, R9

near:
	LOWEST
	NODE
	NEEDED
	ORQ     R9, DX
	ANY(V0, LE, V1, V1)
	CMOVQNE DX, R9
	TESTQ   BX, BX
	JNZ     near

	MOVQ         R9, BX
	XORL         R9, R9                // needed
	XORL         R10, R10              // hidden
	VBROADCASTSS ones<>(SB), V14       // the least dist2 of those needed, with the node in setBits
	MOVL         state_cones+8(SI), R11
	CONES
	JMP          more

nodes:
	LOWEST
	NODE
	CMPL         node_applied(DI), R11
	JEQ          tested
	MOVL         R11, node_applied(DI)
	VBROADCASTSS half<>(SB), V10
	VXORPS       V7, V7, V7
	VXORPS       V8, V8, V8
	CENTRE(0, V1)
	CENTRE(1, V2)
	CENTRE(2, V3)
	VSQRTPS      V7, V9
	VSQRTPS      V8, V7                // |h|
	VBROADCASTSS one<>(SB), V4
	VDIVPS       V9, V4, V4
	VMOVUPS      V4, INVERSE
	VMULPS       V10, V8, V8
	VFMADD213PS  V9, V4, V8            // outer
	VBROADCASTSS widest<>(SB), V4
	VBROADCASTSS ones<>(SB), V5
	WHERE(V8, GT, V4, V4, V5, V8)
	VBROADCASTSS state_boxMargin(SI), V4
	VMULPS       V8, V4, V4
	VMOVUPS      V4, MARGIN
	MOVQ         R12, AX
	CMPL         state_faults(SI), $0
	JNE          count

	VBROADCASTSS meanWidth<>(SB), V4
	VMULPS       V4, V7, V7
	VXORPS       V4, V4, V4            // the mean's dir
	VXORPS       V5, V5, V5
	VXORPS       V6, V6, V6
	VXORPS       V9, V9, V9            // its slope
	VXORPS       V11, V11, V11         // the weights
	VXORPS       V12, V12, V12         // their squares

mean:
	DEPTH
	VMAXPS      V15, V10, V10          // the weight, which is −0 if that is no number
	VFMADD231PS cone_dir(AX), V10, V4
	VFMADD231PS (cone_dir+VEC)(AX), V10, V5
	VFMADD231PS (cone_dir+2*VEC)(AX), V10, V6
	VFMADD231PS cone_slope(AX), V10, V9
	VADDPS      V10, V11, V11
	VFMADD231PS V10, V10, V12
	ADDQ        $cone__size, AX
	CMPQ        AX, R13
	JNE         mean
	SPREAD(V12)
	VADDPS      MARGIN, V7, V7
	VMULPS      V11, V7, V7
	VXORPS      V11, V11, V11
	COUNT(V12, GT, V7, V12, V11)

mark: // V11 is negative in those lanes
	VPSRAD       $31, V11, V11
	VORPS        V11, V0, V0
	VMOVUPS      V0, node_dist2(DI)
	LEAQ         (R10)(DX*1), AX
	ALLNEGATIVE(V0)
	CMOVQCS      AX, R10

tested:
	NEEDED
	VBROADCASTSS ones<>(SB), V2
	WHERE(V0, NLE, V1, V1, V2, V0)
	ORQ          R9, DX
	ALLNEGATIVE(V0)
	CMOVQCC      DX, R9
	VBROADCASTSS setBits<>(SB), V1
	VANDNPS      V0, V1, V0
	VMOVD        CX, X1
	VPBROADCASTD X1, V1
	VORPS        V1, V0, V0
	VPMINUD      V0, V14, V14

more:
	TESTQ        BX, BX
	JNZ          nodes
	MOVQ         R9, needed+40(FP)
	MOVQ         R10, hidden+48(FP)
	HALVE(V14, Y14)
	VEXTRACTI128 $1, Y14, X0
	VPMINUD      X0, X14, X14
	VPSHUFD      $0x4e, X14, X0
	VPMINUD      X0, X14, X14
	VPSHUFD      $0xb1, X14, X0
	VPMINUD      X0, X14, X14
	VMOVD        X14, AX
	ANDL         setBits<>(SB), AX
	MOVQ         AX, nearest+56(FP)
	VZEROUPPER
	RET

count:
	VXORPS       V7, V7, V7
	VPBROADCASTD state_faults(SI), V11

cones:
	DEPTH
	VMOVUPS cone_dir(AX), V4
	VMOVUPS (cone_dir+VEC)(AX), V5
	VMOVUPS (cone_dir+2*VEC)(AX), V6
	VMOVUPS cone_slope(AX), V9
	SPREAD(V10)
	COUNT(V10, GT, MARGIN, V10, V11)
	ADDQ    $cone__size, AX
	CMPQ    AX, R13
	JNE     cones
	JMP     mark
