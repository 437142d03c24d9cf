// The vector kernels that fill and sweep the pool. They use the macros of kernels_amd64.h.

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
	SUBQ  CX, DX
	XCHGQ CX, DX
	SHLQ  CX, R13
	MOVQ  DX, CX
	ROLQ  CX, R13
	MOVQ  lo+24(FP), AX
	ADDQ  CX, lo+24(FP)
	TESTQ R13, R13
	JZ    block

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
