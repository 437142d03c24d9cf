//go:build !purego

#include "textflag.h"

// func markBelowAVX2(marks *uint64, keys *float64, n int, pivot float64)
TEXT ·markBelowAVX2(SB), NOSPLIT, $0-32
	MOVQ         marks+0(FP), DI
	MOVQ         keys+8(FP), SI
	MOVQ         n+16(FP), BX
	VBROADCASTSD pivot+24(FP), Y1

word:
	MOVL    $64, CX
	CMPQ    BX, CX
	CMOVQLT BX, CX // the keys in this word
	LEAQ    (SI)(CX*8), R8
	XORL    DX, DX

keys:
	VCMPPD    $0x1e, (SI), Y1, Y0 // pivot > key
	VMOVMSKPD Y0, AX
	ORQ       AX, DX
	RORQ      $4, DX
	ADDQ      $32, SI
	CMPQ      SI, R8
	JCS       keys
	ROLQ      CX, DX
	MOVQ      DX, (DI)
	ADDQ      $8, DI
	SUBQ      CX, BX
	JNZ       word
	VZEROUPPER
	RET
