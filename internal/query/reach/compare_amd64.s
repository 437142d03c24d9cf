//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// MATCH adds to X0 the matches between one rotation of out, in X1, and the halves
// of in, in X2 and X3.
#define MATCH(rotation) \
	PSHUFD  $rotation, X1, X4 \
	PSHUFD  $rotation, X1, X5 \
	PCMPEQL X2, X4            \
	PCMPEQL X3, X5            \
	POR     X4, X0            \
	POR     X5, X0

// COMPARE puts in DX the answer of the records at AX and BX. R8 holds yes. Of the values
// in a last slot, only a reference stays negative when 2 is added.
#define COMPARE \
	MOVOU    (AX), X1   \
	MOVOU    (BX), X2   \
	MOVOU    16(BX), X3 \
	MOVO     X1, X0     \
	MOVO     X1, X5     \
	PCMPEQL  X2, X0     \
	PCMPEQL  X3, X5     \
	POR      X5, X0     \
	MATCH(0x39)       \
	MATCH(0x4e)       \
	MATCH(0x93)       \
	MOVL     12(AX), DX \
	MOVL     28(BX), BX \
	ADDL     $2, DX     \
	ADDL     $2, BX     \
	ORL      BX, DX     \
	SHRL     $31, DX    \
	MOVMSKPS X0, AX     \
	TESTL    AX, AX     \
	CMOVLNE  R8, DX

// func compareRecords(out *OutRecord, in *InRecord) answer
TEXT ·compareRecords(SB), NOSPLIT, $0-20
	MOVQ out+0(FP), AX
	MOVQ in+8(FP), BX
	MOVL $const_yes, R8
	COMPARE
	MOVL DX, ret+16(FP)
	RET

// func compareEach(pairs []recordPair)
TEXT ·compareEach(SB), NOSPLIT, $0-24
	MOVQ   pairs_base+0(FP), SI
	MOVQ   pairs_len+8(FP), DI
	IMUL3Q $recordPair__size, DI, DI
	ADDQ   SI, DI
	MOVL   $const_yes, R8
	MOVQ   SI, CX

fetch:
	CMPQ       CX, DI
	JAE        next
	MOVQ       recordPair_out(CX), AX
	MOVQ       recordPair_in(CX), BX
	PREFETCHT0 (AX)
	PREFETCHT0 (BX)
	ADDQ       $recordPair__size, CX
	JMP        fetch

next:
	CMPQ SI, DI
	JAE  done
	MOVQ recordPair_out(SI), AX
	MOVQ recordPair_in(SI), BX
	COMPARE
	MOVL DX, recordPair_answer(SI)
	ADDQ $recordPair__size, SI
	JMP  next

done:
	RET
