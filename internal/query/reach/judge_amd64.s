//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// COMPARE adds to X0 the matches between one rotation of out, in X1, and the halves
// of in, in X2 and X3.
#define COMPARE(rotation) \
	PSHUFD  $rotation, X1, X4 \
	PSHUFD  $rotation, X1, X5 \
	PCMPEQL X2, X4            \
	PCMPEQL X3, X5            \
	POR     X4, X0            \
	POR     X5, X0

// JUDGE puts in DX the verdict on the records at AX and BX. R8 holds yes. Of the values
// in a last slot, only a link stays negative when 2 is added.
#define JUDGE \
	MOVOU    (AX), X1   \
	MOVOU    (BX), X2   \
	MOVOU    16(BX), X3 \
	MOVO     X1, X0     \
	MOVO     X1, X5     \
	PCMPEQL  X2, X0     \
	PCMPEQL  X3, X5     \
	POR      X5, X0     \
	COMPARE(0x39)       \
	COMPARE(0x4e)       \
	COMPARE(0x93)       \
	MOVL     12(AX), DX \
	MOVL     28(BX), BX \
	ADDL     $2, DX     \
	ADDL     $2, BX     \
	ORL      BX, DX     \
	SHRL     $31, DX    \
	MOVMSKPS X0, AX     \
	TESTL    AX, AX     \
	CMOVLNE  R8, DX

// func judge(out *OutRecord, in *InRecord) verdict
TEXT ·judge(SB), NOSPLIT, $0-20
	MOVQ out+0(FP), AX
	MOVQ in+8(FP), BX
	MOVL $const_yes, R8
	JUDGE
	MOVL DX, ret+16(FP)
	RET

// func judgeEach(questions []question)
TEXT ·judgeEach(SB), NOSPLIT, $0-24
	MOVQ   questions_base+0(FP), SI
	MOVQ   questions_len+8(FP), DI
	IMUL3Q $question__size, DI, DI
	ADDQ   SI, DI
	MOVL   $const_yes, R8
	MOVQ   SI, CX

fetch:
	CMPQ       CX, DI
	JAE        next
	MOVQ       question_out(CX), AX
	MOVQ       question_in(CX), BX
	PREFETCHT0 (AX)
	PREFETCHT0 (BX)
	ADDQ       $question__size, CX
	JMP        fetch

next:
	CMPQ SI, DI
	JAE  done
	MOVQ question_out(SI), AX
	MOVQ question_in(SI), BX
	JUDGE
	MOVL DX, question_verdict(SI)
	ADDQ $question__size, SI
	JMP  next

done:
	RET
