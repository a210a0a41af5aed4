//go:build !purego

#include "textflag.h"

// The same operations as the portable code, in the same order.

#define ONE Y15
#define TINY Y14
#define MASK Y13

// ADD adds the lanes of value that MASK keeps to the sum of a kind.
#define ADD(kind, value) \
	VANDPS  MASK, value, Y12 \
	VADDPS  (32*kind)(DI), Y12, Y12 \
	VMOVUPS Y12, (32*kind)(DI)

// SOFT adds 1/((value·scale)² + 1) to the sum of a kind.
#define SOFT(kind, value, scale) \
	VBROADCASTSS scale, Y11 \
	VMULPS value, Y11, Y11 \
	VMULPS Y11, Y11, Y11 \
	VADDPS ONE, Y11, Y11 \
	VDIVPS Y11, ONE, Y11 \
	ADD(kind, Y11)

// DOT sets dst to the scalar product of two vectors.
#define DOT(ax, ay, az, bx, by, bz, dst) \
	VMULPS ax, bx, dst \
	VMULPS ay, by, Y12 \
	VADDPS Y12, dst, dst \
	VMULPS az, bz, Y12 \
	VADDPS Y12, dst, dst

// func addAVX2(s *Sums, x, y, z *float32, n, apart int, t *Thresholds, constants *[4]float32, lastMask *int32)
TEXT ·addAVX2(SB), NOSPLIT, $0-72
	MOVQ s+0(FP), DI
	MOVQ x+8(FP), R8
	MOVQ y+16(FP), R9
	MOVQ z+24(FP), R10
	MOVQ n+32(FP), CX
	MOVQ apart+40(FP), BX
	MOVQ t+48(FP), SI
	MOVQ constants+56(FP), DX
	MOVQ lastMask+64(FP), AX
	VBROADCASTSS 0(DX), ONE
	VBROADCASTSS 4(DX), TINY
	VPCMPEQD MASK, MASK, MASK

loop:
	CMPQ CX, $8
	JGE  pairs
	VMOVUPS (AX), MASK

pairs:
	VMOVUPS (R8), Y0
	VMOVUPS (R9), Y1
	VMOVUPS (R10), Y2
	VMOVUPS (R8)(BX*4), Y3
	VMOVUPS (R9)(BX*4), Y4
	VMOVUPS (R10)(BX*4), Y5
	DOT(Y0, Y1, Y2, Y0, Y1, Y2, Y6) // a2
	DOT(Y3, Y4, Y5, Y3, Y4, Y5, Y7) // b2
	DOT(Y0, Y1, Y2, Y3, Y4, Y5, Y8) // a·b
	VSUBPS Y0, Y3, Y0
	VSUBPS Y1, Y4, Y1
	VSUBPS Y2, Y5, Y2
	DOT(Y0, Y1, Y2, Y0, Y1, Y2, Y9) // change

	VADDPS  TINY, Y6, Y0
	VADDPS  TINY, Y7, Y1
	VMULPS  Y0, Y1, Y2
	VSQRTPS Y2, Y2
	VDIVPS  Y2, Y8, Y8 // cos

	SOFT(4, Y6, 0(SI))
	SOFT(5, Y6, 4(SI))
	SOFT(6, Y6, 8(SI))
	SOFT(7, Y6, 12(SI))
	SOFT(8, Y9, 16(SI))
	SOFT(9, Y9, 20(SI))
	SOFT(10, Y9, 24(SI))
	SOFT(11, Y9, 28(SI))

	VADDPS       Y0, Y1, Y0 // both
	VMULPS       Y0, Y0, Y0
	VBROADCASTSS 12(DX), Y1
	VMULPS       Y0, Y1, Y0 // allowed
	VSUBPS       Y7, Y6, Y1
	VMULPS       Y1, Y1, Y1
	VADDPS       Y0, Y1, Y1
	VDIVPS       Y1, Y0, Y0
	ADD(3, Y0)

	ADD(0, Y8)
	VMULPS Y8, Y8, Y0
	ADD(1, Y0)
	VSUBPS Y8, ONE, Y0
	SOFT(2, Y0, 8(DX))

	ADDQ $32, R8
	ADDQ $32, R9
	ADDQ $32, R10
	SUBQ $8, CX
	JG   loop

	VZEROUPPER
	RET

// func drainAVX2(s *Sums, totals *[Kinds]float64)
TEXT ·drainAVX2(SB), NOSPLIT, $0-16
	MOVQ   s+0(FP), SI
	MOVQ   totals+8(FP), DI
	MOVQ   $3, CX
	VXORPS Y3, Y3, Y3

kinds:
	VMOVUPS      (SI), Y0
	VHADDPS      32(SI), Y0, Y0
	VMOVUPS      64(SI), Y1
	VHADDPS      96(SI), Y1, Y1
	VHADDPS      Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VCVTPS2PD    X0, Y0
	VADDPD       (DI), Y0, Y0
	VMOVUPD      Y0, (DI)
	VMOVUPS      Y3, (SI)
	VMOVUPS      Y3, 32(SI)
	VMOVUPS      Y3, 64(SI)
	VMOVUPS      Y3, 96(SI)
	ADDQ         $128, SI
	ADDQ         $32, DI
	DECQ         CX
	JG           kinds

	VZEROUPPER
	RET

// FOUR loads four numbers that lie BX bytes apart, and moves the pointer past them.
#define FOUR(from, x, y) \
	VMOVSD      (from), x \
	VMOVHPD     (from)(BX*1), x, x \
	VMOVSD      (from)(BX*2), X2 \
	VMOVHPD     (from)(DX*1), X2, X2 \
	VINSERTF128 $1, X2, y, y \
	LEAQ        (from)(BX*4), from

// STORE stores the scaled differences of Y0 and Y1, and counts them.
#define STORE \
	VSUBPD     Y0, Y1, Y0 \
	VMULPD     Y3, Y0, Y0 \
	VCVTPD2PSY Y0, X0 \
	VMOVUPS    X0, (DI) \
	ADDQ       $16, DI \
	SUBQ       $4, CX

// func measureAVX2(v *float32, from, to *float64, n, stride int, factor float64)
TEXT ·measureAVX2(SB), NOSPLIT, $0-48
	MOVQ         v+0(FP), DI
	MOVQ         from+8(FP), R8
	MOVQ         to+16(FP), R9
	MOVQ         n+24(FP), CX
	MOVQ         stride+32(FP), BX
	VBROADCASTSD factor+40(FP), Y3
	SHLQ         $3, BX
	LEAQ         (BX)(BX*2), DX
	CMPQ         BX, $8
	JE           adjacent

apart:
	FOUR(R8, X0, Y0)
	FOUR(R9, X1, Y1)
	STORE
	JG apart
	VZEROUPPER
	RET

adjacent:
	VMOVUPD (R8), Y0
	VMOVUPD (R9), Y1
	ADDQ    $32, R8
	ADDQ    $32, R9
	STORE
	JG      adjacent
	VZEROUPPER
	RET
