//go:build !purego

// AVX2 twins of the loops in kernels_deep.go, which says what each one computes.

#include "go_asm.h"
#include "textflag.h"
#include "kernels_amd64.h"

// A column of a fan has eight numbers, and a point has three columns.
#define COLUMN 64
#define POINT 192

// TURN puts in y the part of (Y0, Y1, Y2) along one of the axes of the parts at DI.
#define TURN(axis, y) \
	VMULPD      (fits_Axes+axis*POINT)(DI), Y0, y;          \
	VFMADD231PD (fits_Axes+axis*POINT+COLUMN)(DI), Y1, y;   \
	VFMADD231PD (fits_Axes+axis*POINT+2*COLUMN)(DI), Y2, y

// AXIS puts one coordinate of the offset in m. It adds its square to Y6, that of the gap
// to the box to Y7, and the floors' terms |m + centre|·half to Y8 and Y9.
#define AXIS(axis, m) \
	TURN(axis, m);                                    \
	VADDPD      (fits_Middle+axis*COLUMN)(DI), m, m;  \
	VMOVUPD     (fits_Half+axis*COLUMN)(DI), Y10;     \
	VFMADD231PD m, m, Y6;                             \
	VANDPD      Y14, m, Y11;                          \
	VMAXPD      Y10, Y11, Y11;                        \
	VSUBPD      Y10, Y11, Y11;                        \
	VFMADD231PD Y11, Y11, Y7;                         \
	VADDPD      (fits_Shell+axis*COLUMN)(DI), m, Y11; \
	VANDPD      Y14, Y11, Y11;                        \
	VFMADD231PD Y10, Y11, Y8;                         \
	VADDPD      (fits_Power+axis*COLUMN)(DI), m, Y11; \
	VANDPD      Y14, Y11, Y11;                        \
	VFMADD231PD Y10, Y11, Y9

// FLOOR turns a floor's terms in y into its bound, given |m|²(1 − Slack) in Y10.
#define FLOOR(floor, y) \
	VADDPD y, y, y;                     \
	VADDPD (floor+POINT)(DI), Y10, Y11; \
	VSUBPD y, Y11, y

// TILT adds one axis's share of m·dir to Y11, and of the spread to Y13. Y10 is slope/|m|.
#define TILT(axis, m) \
	TURN(axis, Y12);            \
	VFMADD231PD  m, Y12, Y11;   \
	VFNMADD231PD m, Y10, Y12;   \
	VANDPD       Y14, Y12, Y12; \
	VFMADD231PD  (fits_Half+axis*COLUMN)(DI), Y12, Y13

SCALAR(never, const_never)
SCALAR(partBits, const_partBits)

// func judgeAVX2(out *verdict, v *view, f *fits, parts int)
TEXT ·judgeAVX2(SB), NOSPLIT, $32-32
	MOVQ         out+0(FP), R8
	MOVQ         v+8(FP), SI
	MOVQ         f+16(FP), DI
	MOVQ         parts+24(FP), CX     // those still to judge
	VBROADCASTSD magnitude<>(SB), Y14
	XORL         BX, BX               // the first of the four

parts:
	VBROADCASTSD view_at+0(SI), Y3
	VBROADCASTSD view_at+8(SI), Y4
	VBROADCASTSD view_at+16(SI), Y5
	VMOVUPD      fits_Origin(DI), Y0
	VMOVUPD      (fits_Origin+COLUMN)(DI), Y1
	VMOVUPD      (fits_Origin+2*COLUMN)(DI), Y2
	VSUBPD       Y3, Y0, Y0
	VSUBPD       Y4, Y1, Y1
	VSUBPD       Y5, Y2, Y2
	VXORPD       Y6, Y6, Y6
	VXORPD       Y7, Y7, Y7
	VXORPD       Y8, Y8, Y8
	VXORPD       Y9, Y9, Y9
	AXIS(0, Y3)
	AXIS(1, Y4)
	AXIS(2, Y5)
	VBROADCASTSD belowOne<>(SB), Y12
	VMULPD       Y12, Y6, Y10
	FLOOR(fits_Shell, Y8)
	FLOOR(fits_Power, Y9)
	VMAXPD       Y8, Y7, Y7
	VSQRTPD      Y7, Y7
	VMULPD       Y12, Y7, Y15         // distance

	VBROADCASTSD view_blur(SI), Y0
	VADDPD       fits_MaxRange(DI), Y0, Y1
	VADDPD       fits_MaxRange(DI), Y1, Y2
	VMULPD       Y0, Y2, Y2
	VCMPPD       GT, Y2, Y9, Y9       // the lanes to rule out
	VBROADCASTSD view_far(SI), Y0
	VMINPD       Y0, Y1, Y1
	VCMPPD       GT, Y1, Y15, Y1
	VORPD        Y1, Y9, Y9
	BEYOND(CX, X0, Y0)
	VORPD        Y0, Y9, Y9
	MOVQ         view_shades+8(SI), DX
	TESTQ        DX, DX
	JZ           report

	VSQRTPD      Y6, Y6
	VBROADCASTSD one<>(SB), Y7
	VDIVPD       Y6, Y7, Y7           // 1/|m|
	VMOVUPD      fits_Half(DI), Y0
	VMOVUPD      (fits_Half+COLUMN)(DI), Y1
	VMOVUPD      (fits_Half+2*COLUMN)(DI), Y2
	VMULPD       Y0, Y0, Y8
	VFMADD231PD  Y1, Y1, Y8
	VFMADD231PD  Y2, Y2, Y8
	VBROADCASTSD half<>(SB), Y0
	VMULPD       Y0, Y8, Y8
	VFMADD213PD  Y6, Y7, Y8           // |m| + |h|²/2|m|
	VMOVUPD      Y15, (SP)
	VPBROADCASTQ view_faults(SI), Y0
	VPOR         Y0, Y9, Y9           // the shades to spare, or −1
	MOVQ         view_shades(SI), AX

shades:
	VBROADCASTSD shade_dir+0(AX), Y0
	VBROADCASTSD shade_dir+8(AX), Y1
	VBROADCASTSD shade_dir+16(AX), Y2
	VBROADCASTSD shade_slope(AX), Y15
	VMULPD       Y7, Y15, Y10
	VXORPD       Y11, Y11, Y11
	VXORPD       Y13, Y13, Y13
	TILT(0, Y3)
	TILT(1, Y4)
	TILT(2, Y5)
	VBROADCASTSD shade_start(AX), Y0
	VSUBPD       Y0, Y11, Y11
	VADDPD       Y13, Y11, Y0
	VMULPD       Y6, Y15, Y1
	VCMPPD       GT, Y0, Y1, Y0       // clear of the shade
	VPBROADCASTQ shade_member(AX), Y1
	VPANDN       Y1, Y0, Y0
	VPOR         verdict_touching(R8), Y0, Y0
	VMOVDQU      Y0, verdict_touching(R8)
	VSUBPD       Y13, Y11, Y11
	VBROADCASTSD slack<>(SB), Y0
	VADDPD       Y0, Y15, Y15
	VMULPD       Y8, Y15, Y15
	VCMPPD       GT, Y15, Y11, Y11    // within it
	VPADDQ       Y11, Y9, Y9
	ADDQ         $shade__size, AX
	DECQ         DX
	JNZ          shades
	VMOVUPD      (SP), Y15

report:
	VBROADCASTSD never<>(SB), Y0
	VBLENDVPD    Y9, Y0, Y15, Y15
	VBROADCASTSD partBits<>(SB), Y0
	VANDNPD      Y15, Y0, Y15
	VMAXPD       verdict_bounds(R8), Y15, Y15
	VMOVQ        BX, X0
	VPBROADCASTQ X0, Y0
	VPOR         laneNumbers<>(SB), Y0, Y0
	VPOR         Y0, Y15, Y15
	VMOVUPD      Y15, verdict_bounds(R8)
	ADDQ         $32, R8
	ADDQ         $32, DI
	SUBQ         $4, CX
	XORL         $4, BX
	JNZ          parts
	VZEROUPPER
	RET

// func nearestAVX2(v *view, sites *columns, lo, hi int) float64
//
// It loads whole vectors, and disregards the lanes from hi on. Its offsets point at the
// target, which saves three loads.
TEXT ·nearestAVX2(SB), NOSPLIT, $0-40
	MOVQ         v+0(FP), SI
	MOVQ         sites+8(FP), AX
	MOVQ         columns_x(AX), R8
	MOVQ         columns_y(AX), R9
	MOVQ         columns_z(AX), R10
	MOVQ         columns_reach(AX), R11
	MOVQ         lo+16(FP), DX
	MOVQ         hi+24(FP), CX
	MOVQ         view_shades(SI), R12
	IMUL3Q       $shade__size, view_shades+8(SI), R13
	ADDQ         R12, R13
	VBROADCASTSD view_at+0(SI), Y15
	VBROADCASTSD view_at+8(SI), Y14
	VBROADCASTSD view_at+16(SI), Y13
	VPBROADCASTQ view_faults(SI), Y12
	VBROADCASTSD view_near(SI), Y11
	VBROADCASTSD magnitude<>(SB), Y7
	VANDPD       Y11, Y7, Y0
	VMULPD       Y0, Y11, Y11            // near², with its sign
	VBROADCASTSD view_blur(SI), Y10
	VBROADCASTSD aboveOne<>(SB), Y9
	VBROADCASTSD infinity<>(SB), Y8      // least square
	SUBQ         $4, CX
	JMP          next

sites:
	VSUBPD      (R8)(DX*8), Y15, Y0
	VSUBPD      (R9)(DX*8), Y14, Y1
	VSUBPD      (R10)(DX*8), Y13, Y2
	VMULPD      Y0, Y0, Y3
	VFMADD231PD Y1, Y1, Y3
	VFMADD231PD Y2, Y2, Y3
	VMOVUPD     (R11)(DX*8), Y4
	VFMADD213PD Y10, Y9, Y4
	VMULPD      Y4, Y4, Y4
	VCMPPD      GT, Y4, Y3, Y4
	VCMPPD      LE, Y11, Y3, Y5
	VORPD       Y5, Y4, Y4
	VPOR        Y12, Y4, Y4              // the shades to spare, or −1
	MOVQ        R12, AX
	CMPQ        AX, R13
	JEQ         tested

shades:
	VBROADCASTSD shade_start(AX), Y5
	VBROADCASTSD shade_dir+0(AX), Y6
	VFNMSUB231PD Y0, Y6, Y5
	VBROADCASTSD shade_dir+8(AX), Y6
	VFNMADD231PD Y1, Y6, Y5
	VBROADCASTSD shade_dir+16(AX), Y6
	VFNMADD231PD Y2, Y6, Y5
	VANDPD       Y5, Y7, Y6
	VMULPD       Y6, Y5, Y5
	VBROADCASTSD shade_slope2(AX), Y6
	VMULPD       Y3, Y6, Y6
	VCMPPD       LE, Y5, Y6, Y5
	VPADDQ       Y5, Y4, Y4
	ADDQ         $shade__size, AX
	CMPQ         AX, R13
	JNE          shades

tested:
	VBLENDVPD Y4, Y8, Y3, Y3
	VMINPD    Y3, Y8, Y8
	ADDQ      $4, DX

next:
	CMPQ DX, CX
	JLE  sites
	MOVQ hi+24(FP), BX
	SUBQ DX, BX
	JLE  done
	BEYOND(BX, X0, Y0)
	VPOR Y0, Y12, Y12
	JMP  sites

done:
	LEAST(Y8, Y0)
	VSQRTSD X8, X8, X8
	VMOVSD  X8, ret+32(FP)
	VZEROUPPER
	RET
