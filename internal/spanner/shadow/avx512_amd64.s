//go:build !purego

// The vector kernels, eight lanes wide. kernels_amd64.h says what each macro means.

#define FILTERSITES ·filterSitesAVX512
#define FILTERBOXES ·filterBoxesAVX512
#define BOUNDPARTS ·boundPartsAVX512
#define RAISEBOUNDS ·raiseBoundsAVX512
#define NEARESTTWO ·nearestTwoAVX512

#define LANES 8
#include "registers_avx512.h"

#define SIGNS(v, bits) VPMOVQ2M v, K1; KMOVB K1, bits
#define BLEND(signs, set, unset, v) VPMOVQ2M signs, K1; VBLENDMPD set, unset, K1, v
#define WHERE(a, op, b, scratch, value, v) VCMPPD op, b, a, K1; VMOVAPD value, K1, v
#define COUNT(a, op, b, scratch, v) VCMPPD op, b, a, K1; VPADDQ.BCST minusOne<>(SB), v, K1, v
#define BITS(a, op, b, scratch, bits) VCMPPD op, b, a, K1; KMOVB K1, bits

#define LEAST(v, scratch) \
	VSHUFF64X2 $0x4e, v, v, scratch; \
	VMINPD     scratch, v, v;        \
	VSHUFF64X2 $0xb1, v, v, scratch; \
	VMINPD     scratch, v, v;        \
	VPERMILPD  $0x55, v, scratch;    \
	VMINPD     scratch, v, v

#include "kernels_amd64.h"
