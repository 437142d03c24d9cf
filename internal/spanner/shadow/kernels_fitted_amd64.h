// Vector twins of the loops in kernels_fitted.go. They use the macros of kernels_amd64.h.

// A column of a fitted node has eight numbers, and a point has three columns.
#define COLUMN 64
#define POINT 192

SCALAR(never, const_never)
SCALAR(partBits, const_partBits)
SCALAR(siteBits, const_siteBits)

// TURN puts in v the part of (V0, V1, V2) along one of the axes of the parts at DI.
#define TURN(axis, v) \
	VMULPD      (fits_Axes+axis*POINT)(DI), V0, v;        \
	VFMADD231PD (fits_Axes+axis*POINT+COLUMN)(DI), V1, v; \
	VFMADD231PD (fits_Axes+axis*POINT+2*COLUMN)(DI), V2, v

// AXIS puts one coordinate of the offset in m. It adds its square to V6, that of the gap
// to the box to V7, and the floors' terms |m + centre|·half to V8 and V9.
#define AXIS(axis, m) \
	TURN(axis, m);                                    \
	VADDPD      (fits_Middle+axis*COLUMN)(DI), m, m;  \
	VMOVUPD     (fits_Half+axis*COLUMN)(DI), V10;     \
	VMOVUPD     m, (partBounds_m+axis*COLUMN)(R8);       \
	VFMADD231PD m, m, V6;                             \
	VANDPD      V14, m, V11;                          \
	VMAXPD      V10, V11, V11;                        \
	VSUBPD      V10, V11, V11;                        \
	VFMADD231PD V11, V11, V7;                         \
	VADDPD      (fits_Shell+axis*COLUMN)(DI), m, V11; \
	VANDPD      V14, V11, V11;                        \
	VFMADD231PD V10, V11, V8;                         \
	VADDPD      (fits_Power+axis*COLUMN)(DI), m, V11; \
	VANDPD      V14, V11, V11;                        \
	VFMADD231PD V10, V11, V9

// FLOOR turns a floor's terms in v into its bound, given |m|²(1 − Margin) in V10.
#define FLOOR(floor, v) \
	VADDPD v, v, v;                     \
	VADDPD (floor+POINT)(DI), V10, V11; \
	VSUBPD v, V11, v

// func boundParts(out *partBounds, v *view, f *kdtree.Fits)
TEXT BOUNDPARTS(SB), NOSPLIT, $0-24
	MOVQ         out+0(FP), R8
	MOVQ         v+8(FP), SI
	MOVQ         f+16(FP), DI
	LEAQ         ·laneNumbers(SB), R9
	XORL         CX, CX
	VBROADCASTSD magnitude<>(SB), V14

parts:
	VBROADCASTSD view_at+0(SI), V3
	VBROADCASTSD view_at+8(SI), V4
	VBROADCASTSD view_at+16(SI), V5
	VMOVUPD      fits_Origin(DI), V0
	VMOVUPD      (fits_Origin+COLUMN)(DI), V1
	VMOVUPD      (fits_Origin+2*COLUMN)(DI), V2
	VSUBPD       V3, V0, V0
	VSUBPD       V4, V1, V1
	VSUBPD       V5, V2, V2
	VXORPD       V6, V6, V6
	VXORPD       V7, V7, V7
	VXORPD       V8, V8, V8
	VXORPD       V9, V9, V9
	VMOVUPD      V6, partBounds_overlapping(R8)
	AXIS(0, V3)
	AXIS(1, V4)
	AXIS(2, V5)
	VBROADCASTSD belowOne<>(SB), V12
	VMULPD       V12, V6, V10
	FLOOR(fits_Shell, V8)
	FLOOR(fits_Power, V9)
	VMAXPD       V8, V7, V7
	VSQRTPD      V6, V6
	VSQRTPD      V7, V7
	VMULPD       V12, V7, V15         // distance

	VBROADCASTSD view_roundingError(SI), V0
	VADDPD       fits_MaxRange(DI), V0, V1
	VADDPD       fits_MaxRange(DI), V1, V2
	VMULPD       V0, V2, V2
	VBROADCASTSD view_far(SI), V0
	VMINPD       V0, V1, V1
	VBROADCASTSD never<>(SB), V0
	WHERE(V15, GT, V1, V1, V0, V15)
	WHERE(V9, GT, V2, V2, V0, V15)
	VBROADCASTSD partBits<>(SB), V0
	VANDNPD      V15, V0, V15
	VORPD        (R9)(CX*8), V15, V15
	VMOVUPD      V15, partBounds_bounds(R8)

	VBROADCASTSD one<>(SB), V7
	VDIVPD       V6, V7, V7
	VMOVUPD      V6, partBounds_length(R8)
	VMOVUPD      V7, partBounds_inverse(R8)
	VMOVUPD      fits_Half(DI), V0
	VMOVUPD      (fits_Half+COLUMN)(DI), V1
	VMOVUPD      (fits_Half+2*COLUMN)(DI), V2
	VMULPD       V0, V0, V8
	VFMADD231PD  V1, V1, V8
	VFMADD231PD  V2, V2, V8
	VBROADCASTSD half<>(SB), V0
	VMULPD       V0, V8, V8
	VFMADD213PD  V6, V7, V8           // |m| + |h|²/2|m|
	VMOVUPD      V8, partBounds_outer(R8)
	ADDQ         $BYTES, DI
	ADDQ         $BYTES, R8
	ADDQ         $LANES, CX
	CMPQ         CX, $(COLUMN/8)
	JLT          parts
	VZEROUPPER
	RET

// FIRSTCONE points AX at the first cone of the lowest member of the set in BX.
#define FIRSTCONE \
	BSFQ   BX, AX;               \
	IMUL3Q $cone__size, AX, AX; \
	ADDQ   R12, AX

// NEXTCONE moves AX on to that member's next cone, and compares it with the end.
#define NEXTCONE ADDQ $(64*cone__size), AX; CMPQ AX, R13

// NEXTMEMBER takes the lowest member out of BX, and tests whether any is left.
#define NEXTMEMBER LEAQ -1(BX), AX; ANDQ AX, BX

// AXISTERMS adds one axis's share of m·dir to V11, of the spread to V13, and of |dir|·h to V4.
// V10 is slope/|m|.
#define AXISTERMS(axis) \
	TURN(axis, V12);                                     \
	VMOVUPD      (partBounds_m+axis*COLUMN)(R8), V3;        \
	VFMADD231PD  V3, V12, V11;                           \
	VFNMADD213PD V12, V10, V3;                           \
	VANDPD       V14, V3, V3;                            \
	VANDPD       V14, V12, V12;                          \
	VFMADD231PD  (fits_Half+axis*COLUMN)(DI), V3, V13;   \
	VFMADD231PD  (fits_Half+axis*COLUMN)(DI), V12, V4

// func raiseBounds(out *partBounds, v *view, f *kdtree.Fits, cones coneSet)
TEXT RAISEBOUNDS(SB), NOSPLIT, $0-32
	MOVQ         out+0(FP), R8
	MOVQ         v+8(FP), SI
	MOVQ         f+16(FP), DI
	CONES(R12, R13)
	LEAQ         ·laneNumbers(SB), R9
	XORL         CX, CX
	VBROADCASTSD magnitude<>(SB), V14

parts:
	VMOVUPD      partBounds_bounds(R8), V5
	VMOVUPD      partBounds_overlapping(R8), V6
	VBROADCASTSD margin<>(SB), V7
	VMULPD       partBounds_outer(R8), V7, V7
	VPBROADCASTQ view_faults(SI), V9     // spares
	MOVQ         cones+24(FP), BX

members:
	MOVQ         BX, DX
	NEGQ         DX
	ANDQ         BX, DX
	VMOVQ        DX, X8
	VPBROADCASTQ X8, V8
	FIRSTCONE

cones:
	VBROADCASTSD inner_Dir+0(AX), V0
	VBROADCASTSD inner_Dir+8(AX), V1
	VBROADCASTSD inner_Dir+16(AX), V2
	VBROADCASTSD inner_Slope(AX), V15
	VMULPD       partBounds_inverse(R8), V15, V10
	VXORPD       V11, V11, V11
	VXORPD       V13, V13, V13
	VMOVAPD      V7, V4
	AXISTERMS(0)
	AXISTERMS(1)
	AXISTERMS(2)
	VBROADCASTSD inner_Start(AX), V0
	VSUBPD       V0, V11, V11
	VSUBPD       V4, V11, V4
	VBROADCASTSD cone_perSlope(AX), V0
	VMULPD       V0, V4, V4
	VMAXPD       V5, V4, V5              // the rim, unless that is no number
	VADDPD       V13, V11, V0
	VMULPD       partBounds_length(R8), V15, V1
	VORPD        V6, V8, V10
	WHERE(V0, NLT, V1, V0, V10, V6)      // not clear of the cone
	VSUBPD       V13, V11, V11
	VFMADD132PD  partBounds_outer(R8), V7, V15
	COUNT(V11, GT, V15, V11, V9)         // within it
	NEXTCONE
	JCS          cones
	NEXTMEMBER
	JNZ          members

	VMOVUPD      V6, partBounds_overlapping(R8)
	VBROADCASTSD never<>(SB), V0
	BLEND(V9, V0, V5, V5)
	VBROADCASTSD partBits<>(SB), V0
	VANDNPD      V5, V0, V5
	VORPD        (R9)(CX*8), V5, V5
	VMOVUPD      V5, partBounds_bounds(R8)
	ADDQ         $BYTES, DI
	ADDQ         $BYTES, R8
	ADDQ         $LANES, CX
	CMPQ         CX, $(COLUMN/8)
	JLT          parts
	VZEROUPPER
	RET

// func nearestTwo(v *view, sites *columns, lo, hi int, cones coneSet) (first, second float64)
//
// It loads whole vectors, and disregards the lanes from hi on.
TEXT NEARESTTWO(SB), NOSPLIT, $128-56
	MOVQ         v+0(FP), SI
	MOVQ         sites+8(FP), AX
	COLUMNS
	MOVQ         lo+16(FP), DX
	MOVQ         hi+24(FP), CX
	CONES(R12, R13)
	VIEW
	VBROADCASTSD magnitude<>(SB), V7  // which as a float is no number
	VBROADCASTSD infinity<>(SB), V8   // each lane's least square
	VMOVAPD      V8, V12              // and its second least
	LEAQ         63(SP), R14
	ANDQ         $-64, R14
	VPBROADCASTQ view_faults(SI), V0
	VMOVUPD      V0, (R14)            // the spares of a site in no cone
	LEAQ         ·laneNumbers(SB), DI
	SUBQ         $LANES, CX
	JMP          next

sites:
	SITES
	VMULPD  V4, V4, V4
	WHERE(V3, GT, V4, V4, V7, V3)
	WHERE(V3, LE, V11, V5, V7, V3)
	VMOVUPD (R14), V4
	MOVQ    cones+32(FP), BX
	TESTQ   BX, BX
	JZ      tested

members:
	FIRSTCONE

cones:
	COUNTCONE
	NEXTCONE
	JCS cones
	NEXTMEMBER
	JNZ members

tested:
	BLEND(V4, V7, V3, V3)
	VBROADCASTSD siteBits<>(SB), V0
	VANDNPD      V3, V0, V3
	VORPD        (DI), V3, V3
	VMAXPD       V3, V8, V0           // V3 where that is no number
	VMINPD       V8, V3, V8           // V8 there
	VMINPD       V12, V0, V12
	ADDQ         $BYTES, DI
	ADDQ         $LANES, DX

next:
	CMPQ    DX, CX
	JLE     sites
	MOVQ    hi+24(FP), AX
	SUBQ    DX, AX
	DECQ    AX
	JLT     done
	BROADCAST(AX)
	VPSUBQ  ·laneNumbers(SB), V0, V0
	VMOVUPD (R14), V1
	BLEND(V0, V0, V1, V1)
	VMOVUPD V1, (R14)
	JMP     sites

done:
	VMOVAPD V8, V1
	LEAST(V1, V0)
	VMOVSD  X1, first+40(FP)
	WHERE(V8, LE, V1, V0, V12, V8)
	LEAST(V8, V0)
	VMOVSD  X8, second+48(FP)
	VZEROUPPER
	RET
