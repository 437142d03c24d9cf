// What the files of AVX2 kernels share.

#define LE $0x12
#define GT $0x1e

#define SCALAR(name, value) DATA name<>(SB)/8, $value; GLOBL name<>(SB), RODATA|NOPTR, $8

SCALAR(infinity, 0x7ff0000000000000)
SCALAR(magnitude, 0x7fffffffffffffff)
SCALAR(slack, 0x3d30000000000000)      // geom.Slack
SCALAR(aboveOne, 0x3ff0000000000100)   // 1 + geom.Slack
SCALAR(belowOne, 0x3feffffffffffe00)   // 1 − geom.Slack
SCALAR(one, 0x3ff0000000000000)
SCALAR(half, 0x3fe0000000000000)
SCALAR(four, 4)
SCALAR(oneMatch, 0x100000000)

DATA laneNumbers<>+0(SB)/8, $0
DATA laneNumbers<>+8(SB)/8, $1
DATA laneNumbers<>+16(SB)/8, $2
DATA laneNumbers<>+24(SB)/8, $3
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $32

// LEAST leaves the least lane of y in every lane of y.
#define LEAST(y, scratch) \
	VPERM2F128 $1, y, y, scratch; \
	VMINPD     scratch, y, y;     \
	VPERMILPD  $5, y, scratch;    \
	VMINPD     scratch, y, y

// BEYOND sets the lanes of y, whose low half is x, from the one numbered count on.
#define BEYOND(count, x, y) \
	LEAQ         -1(count), AX;            \
	VMOVQ        AX, x;                    \
	VPBROADCASTQ x, y;                     \
	VPSUBQ       laneNumbers<>(SB), y, y;  \
	VPSRAD       $31, y, y;                \
	VPSHUFD      $0xf5, y, y
