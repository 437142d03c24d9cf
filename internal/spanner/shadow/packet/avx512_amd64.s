//go:build !purego

// The vector kernels, sixteen lanes wide. kernels_amd64.h says what each macro means.

#define MEASURENODES ·measureNodesAVX512
#define FILTERNODES ·filterNodesAVX512
#define FILTERSITES ·filterSitesAVX512
#define ADDSITES ·addSitesAVX512
#define APPLYCONE ·applyConeAVX512
#define MAKECONE ·makeConeAVX512
#define ADDTOHORIZON ·addToHorizonAVX512

#define LANES 16
#include "../registers_avx512.h"

#define SIGNS(v, bits) VPMOVD2M v, K1; KMOVW K1, bits
#define BITS(a, op, b, scratch, bits) VCMPPS op, b, a, K1; KMOVW K1, bits
#define WHERE(a, op, b, scratch, value, v) VCMPPS op, b, a, K1; VMOVAPS value, K1, v
#define COUNT(a, op, b, scratch, v) VCMPPS op, b, a, K1; VPADDD.BCST ones<>(SB), v, K1, v
#define ANY(a, op, b, scratch) VCMPPS op, b, a, K1; KORTESTW K1, K1
#define ALLNEGATIVE(v) VPMOVD2M v, K1; KORTESTW K1, K1
#define RULEOUT(signs, v) VPTERNLOGD $0xf8, V15, signs, v
#define HALVE(v, low) VEXTRACTF32X8 $1, v, Y0; VPMINUD Y0, low, low

#define KEEPNEAREST(d, number) \
	VPCMPUD      $1, V14, d, K1; \
	VPMINUD      d, V14, V14;    \
	VPBROADCASTD number, K1, V13

#include "kernels_amd64.h"
