// The vector kernels on the pool's sites. They use the macros of kernels_amd64.h.

// DISTANCES starts on a vector of sites for the target in V10 to V12, with twice its error32 in V13. It
// puts their distances in d, and sets their spares, which are negative for those that fall short.
#define DISTANCES(x, y, z, reach, d, spares) \
	VSUBPS       x, V10, V14;            \
	VMULPS       V14, V14, d;            \
	VSUBPS       y, V11, V14;            \
	VFMADD231PS  V14, V14, d;            \
	VSUBPS       z, V12, V14;            \
	VFMADD231PS  V14, V14, d;            \
	VSQRTPS      d, d;                   \
	VBROADCASTSS aboveOne<>(SB), V14;    \
	VFMADD132PS  reach, V13, V14;        \
	VSUBPS       d, V14, V14;            \
	VPSRAD       $31, V14, V14;          \
	VPBROADCASTD state_faults(SI), spares; \
	VORPS        V14, spares, spares

// COUNTCONE counts against their spares the cone with dir in V10 to V12, start in V13 and slope in V14.
#define COUNTCONE(x, y, z, d, spares) \
	VMOVAPS      V13, V15;    \
	VFNMADD231PS x, V10, V15; \
	VFNMADD231PS y, V11, V15; \
	VFNMADD231PS z, V12, V15; \
	VFMADD231PS  d, V14, V15; \
	COUNTNEGATIVE(V15, spares)

// func filterSites(s *state, l *leaf, from *node) uint32
//
// Here the lanes hold sites, two vectors at a time, and the targets take turns.
TEXT FILTERSITES(SB), NOSPLIT, $0-28
	MOVQ    s+0(FP), SI
	MOVQ    from+16(FP), DI
	VMOVUPS state_ceiling(SI), V13
	NEEDED
	VMOVUPS node_dist2(DI), V0
	BITS(V0, LE, V1, V1, R8)        // the targets, of which there is at least one
	MOVQ    l+8(FP), DI
	CONES
	XORL    R9, R9                  // candidates
	XORL    CX, CX                  // the sites so far

sites:
	VMOVUPS leaf_at(DI), V0
	VMOVUPS (leaf_at+COLUMN)(DI), V1
	VMOVUPS (leaf_at+2*COLUMN)(DI), V2
	VMOVUPS (leaf_at+4*LANES)(DI), V5
	VMOVUPS (leaf_at+COLUMN+4*LANES)(DI), V6
	VMOVUPS (leaf_at+2*COLUMN+4*LANES)(DI), V7
	MOVL    R8, BX

targets:
	BSFL         BX, DX
	VBROADCASTSS state_at(SI)(DX*4), V10
	VBROADCASTSS (state_at+VEC)(SI)(DX*4), V11
	VBROADCASTSS (state_at+2*VEC)(SI)(DX*4), V12
	VBROADCASTSS state_error32(SI)(DX*4), V13
	VADDPS       V13, V13, V13
	DISTANCES(V0, V1, V2, leaf_reach(DI), V3, V4)
	DISTANCES(V5, V6, V7, (leaf_reach+4*LANES)(DI), V8, V9)
	MOVQ         R12, AX
	JMP          more

cones:
	VBROADCASTSS cone_dir(AX)(DX*4), V10
	VBROADCASTSS (cone_dir+VEC)(AX)(DX*4), V11
	VBROADCASTSS (cone_dir+2*VEC)(AX)(DX*4), V12
	VBROADCASTSS cone_start(AX)(DX*4), V13
	VBROADCASTSS cone_slope(AX)(DX*4), V14
	COUNTCONE(V0, V1, V2, V3, V4)
	COUNTCONE(V5, V6, V7, V8, V9)
	ADDQ         $cone__size, AX

more:
	CMPQ  AX, R13
	JNE   cones
	SIGNS(V4, AX)
	SIGNS(V9, R10)
	SHLL  $LANES, R10
	ORL   R10, AX
	XORL  $(1<<(2*LANES)-1), AX
	SHLL  CX, AX
	ORL   AX, R9
	BLSRL BX, BX
	JNZ   targets
	ADDQ  $(8*LANES), DI
	ADDL  $(2*LANES), CX
	CMPL  CX, $(COLUMN/4)
	JNE   sites
	MOVL  R9, ret+24(FP)
	VZEROUPPER
	RET

// SITE starts on the next site of the set in BX, of the leaf at DI. It puts the site in V0 to
// V2, and the offset of its vec in R10.
#define SITE \
	LOWEST;                                        \
	MOVL         CX, R10;                          \
	SHLL         $6, R10;                          \
	VBROADCASTSS leaf_at(DI)(CX*4), V0;            \
	VBROADCASTSS (leaf_at+COLUMN)(DI)(CX*4), V1;   \
	VBROADCASTSS (leaf_at+2*COLUMN)(DI)(CX*4), V2

// FINISH rules that site out in the lanes where V6 is negative, and stores and compares its
// distances in V3. R9 is the leaf's candidates. It tests whether a site is left in BX.
#define FINISH \
	RULEOUT(V6, V3);                      \
	VMOVUPS V3, leaf_dist(DI)(R10*1);  \
	KEEPNEAREST(V3, leaf_number(DI)(CX*4));   \
	XORL    R9, DX;                    \
	ALLNEGATIVE(V3);                   \
	CMOVLCS DX, R9;                    \
	TESTL   BX, BX

// func addSites(s *state, l *leaf, from *node)
TEXT ADDSITES(SB), NOSPLIT, $0-24
	MOVQ         s+0(FP), SI
	MOVQ         l+8(FP), DI
	MOVQ         from+16(FP), AX
	VBROADCASTSS sign<>(SB), V15
	VMOVUPS      state_best(SI), V14
	VMOVUPS      state_bestAt(SI), V13
	VMOVUPS      state_at(SI), V10
	VMOVUPS      (state_at+VEC)(SI), V11
	VMOVUPS      (state_at+2*VEC)(SI), V12
	VMOVUPS      node_dist2(AX), V0
	VORPS        state_ceiling(SI), V0, V0
	VPSRAD       $31, V0, V0
	VPBROADCASTD state_faults(SI), V8
	VORPS        V0, V8, V8           // the spares of a site in no cone
	MARGINS(V7, V9)
	CONES
	MOVL         state_faults(SI), R11
	MOVL         leaf_candidates(DI), BX
	MOVL         BX, R9

sites:
	SITE
	VSUBPS       V10, V0, V4
	VMULPS       V4, V4, V3
	VSUBPS       V11, V1, V4
	VFMADD231PS  V4, V4, V3
	VSUBPS       V12, V2, V4
	VFMADD231PS  V4, V4, V3
	VSQRTPS      V3, V3
	VBROADCASTSS leaf_reach(DI)(CX*4), V5
	BEYOND(V7, V9, V5)
	VSUBPS       V3, V5, V5           // negative if it falls short
	VMOVAPS      V8, V6
	MOVQ         R12, AX
	JMP          more

cones:
	VMOVUPS      cone_start(AX), V4
	VFNMADD231PS cone_dir(AX), V0, V4
	VFNMADD231PS (cone_dir+VEC)(AX), V1, V4
	VFNMADD231PS (cone_dir+2*VEC)(AX), V2, V4
	VFMADD231PS  cone_slope(AX), V3, V4
	COUNTNEGATIVE(V4, V6)
	ADDQ         $cone__size, AX

more:
	CMPQ    AX, R13
	JNE     cones
	TESTL   R11, R11
	JZ      counted
	VMOVUPS V6, leaf_spare(DI)(R10*1)

counted:
	VORPS   V5, V6, V6
	FINISH
	JNZ     sites
	MOVL    R9, leaf_candidates(DI)
	VMOVUPS V14, state_best(SI)
	VMOVUPS V13, state_bestAt(SI)
	VZEROUPPER
	RET

// func applyCone(s *state, c *cone)
TEXT APPLYCONE(SB), NOSPLIT, $0-16
	MOVQ         s+0(FP), SI
	MOVQ         c+8(FP), AX
	VBROADCASTSS sign<>(SB), V15
	VBROADCASTSS infinity<>(SB), V14
	VMOVUPS      cone_dir(AX), V10
	VMOVUPS      (cone_dir+VEC)(AX), V11
	VMOVUPS      (cone_dir+2*VEC)(AX), V12
	VMOVUPS      cone_start(AX), V9
	VMOVUPS      cone_slope(AX), V8
	VMOVUPS      cone_fartherFrom(AX), V7
	MOVL         state_faults(SI), R11
	MOVQ         state_pool(SI), DI
	MOVQ         state_pool+8(SI), R8  // which is not 0

leaves:
	MOVL  leaf_candidates(DI), BX
	MOVL  BX, R9
	TESTL BX, BX
	JZ    applied

sites:
	SITE
	VMOVUPS      leaf_dist(DI)(R10*1), V3
	VFNMADD213PS V9, V10, V0
	VFNMADD231PS V11, V1, V0
	VFNMADD231PS V12, V2, V0
	VFMADD231PS  V8, V3, V0
	VSUBPS       V3, V7, V6
	VANDPS       V0, V6, V6            // negative in the cone and beyond its fartherFrom
	TESTL        R11, R11
	JNZ          count

counted:
	FINISH
	JNZ  sites
	MOVL R9, leaf_candidates(DI)

applied:
	ADDQ    $leaf__size, DI
	DECQ    R8
	JNZ     leaves
	VMOVUPS V14, state_best(SI)
	VMOVUPS V13, state_bestAt(SI)
	VZEROUPPER
	RET

count:
	VPSRAD  $31, V6, V6
	VPADDD  leaf_spare(DI)(R10*1), V6, V6
	VMOVUPS V6, leaf_spare(DI)(R10*1)
	JMP     counted
