//go:build !purego

// The vector kernels, four lanes wide. kernels_amd64.h says what each macro means.

#define FILTERSITES ·filterSitesAVX2
#define FILTERBOXES ·filterBoxesAVX2
#define BOUNDPARTS ·boundPartsAVX2
#define RAISEBOUNDS ·raiseBoundsAVX2
#define NEARESTTWO ·nearestTwoAVX2

#define LANES 4
#include "registers_avx2.h"

#define SIGNS(v, bits) VMOVMSKPD v, bits
#define BLEND(signs, set, unset, v) VBLENDVPD signs, set, unset, v
#define WHERE(a, op, b, scratch, value, v) VCMPPD op, b, a, scratch; VBLENDVPD scratch, value, v, v
#define COUNT(a, op, b, scratch, v) VCMPPD op, b, a, scratch; VPADDQ scratch, v, v
#define BITS(a, op, b, scratch, bits) VCMPPD op, b, a, scratch; VMOVMSKPD scratch, bits

#define LEAST(v, scratch) \
	VPERM2F128 $1, v, v, scratch; \
	VMINPD     scratch, v, v;     \
	VPERMILPD  $5, v, scratch;    \
	VMINPD     scratch, v, v

#include "kernels_amd64.h"
