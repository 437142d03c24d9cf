//go:build !purego

// The vector kernels, four lanes wide. kernels_amd64.h says what each macro means.

#define FILTERSITES ·filterSitesAVX2
#define FILTERBOXES ·filterBoxesAVX2
#define BOUNDPARTS ·boundPartsAVX2
#define RAISEBOUNDS ·raiseBoundsAVX2
#define NEARESTTWO ·nearestTwoAVX2

#define LANES 4
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define V13 Y13
#define V14 Y14
#define V15 Y15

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
