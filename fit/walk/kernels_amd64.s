//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// PAIRS loads four pairs of numbers from base, at the byte offsets in 0(at) to 3·size(at), and
// leaves their first halves in Y3 and their second in Y4. Gather instructions are slower.
#define PAIRS(base, at, size) \
	MOVL        (0*size)(at), AX \
	MOVL        (1*size)(at), DX \
	VMOVUPD     (base)(AX*1), X1 \
	VMOVUPD     (base)(DX*1), X2 \
	MOVL        (2*size)(at), AX \
	MOVL        (3*size)(at), DX \
	VINSERTF128 $1, (base)(AX*1), Y1, Y1 \
	VINSERTF128 $1, (base)(DX*1), Y2, Y2 \
	VUNPCKLPD   Y2, Y1, Y3 \
	VUNPCKHPD   Y2, Y1, Y4

// func lookUpAVX2(t *table, dst *[batch]float64, words stream) float64
TEXT ·lookUpAVX2(SB), 0, $768-32
	MOVQ t+0(FP), SI
	ADDQ $table_slots, SI
	MOVQ dst+8(FP), DI
	MOVQ words+16(FP), BX

	// The ranks go to the first 256 bytes of the frame.
	MOVQ $const_wyStep, R8
	MOVQ $const_wyMix, R9
	XORQ CX, CX

words:
	MOVQ BX, AX
	XORQ R9, AX
	MULQ BX
	XORQ DX, AX
	MOVQ AX, (SP)(CX*8)
	ADDQ R8, BX
	INCQ CX
	CMPQ CX, $(const_batch/2)
	JL   words

	// The byte offsets of their slots go to the rest.
	MOVQ         $(16*(const_sideSlots-1)), AX
	VMOVQ        AX, X14
	VPBROADCASTQ X14, Y14
	MOVQ         $(16*const_sideSlots), AX
	VMOVQ        AX, X13
	VPBROADCASTQ X13, Y13
	XORQ         CX, CX

slots:
	VCVTDQ2PD (SP)(CX*4), Y0
	VMOVUPD   Y0, (DI)(CX*8)
	VPSRLQ    $(48-const_cellBits), Y0, Y1
	VPAND     Y14, Y1, Y1
	VPSRLQ    $(54-const_cellBits), Y0, Y0
	VPAND     Y13, Y0, Y0
	VPOR      Y0, Y1, Y1
	VMOVDQU   Y1, 256(SP)(CX*8)
	ADDQ      $4, CX
	CMPQ      CX, $const_batch
	JL        slots

	LEAQ   256(SP), BX
	VXORPD Y5, Y5, Y5

lines:
	PAIRS(SI, BX, 8)
	VMULPD  (DI), Y4, Y4
	VADDPD  Y4, Y3, Y3
	VMOVUPD Y3, (DI)
	VADDPD  Y3, Y5, Y5
	ADDQ    $32, BX
	ADDQ    $32, DI
	SUBQ    $4, CX
	JG      lines

	VEXTRACTF128 $1, Y5, X0
	VADDPD       X5, X0, X0
	VHADDPD      X0, X0, X0
	VMOVSD       X0, ret+24(FP)
	VZEROUPPER
	RET

// func steerAVX2(legs *[2 * batch]leg, turn, speed *[batch]float64, heading uint32, sides uint64, c *steering) uint32
TEXT ·steerAVX2(SB), 0, $768-52
	MOVQ         turn+8(FP), SI
	MOVQ         sides+32(FP), BX
	MOVL         heading+24(FP), AX
	VMOVD        AX, X14
	VPBROADCASTD X14, X14
	MOVQ         c+40(FP), DX
	VMOVDQU      steering_bits(DX), X13
	VPBROADCASTD steering_inCell(DX), X12
	VPBROADCASTD steering_halfCell(DX), X11
	VBROADCASTSD steering_radians(DX), Y10
	VBROADCASTSD steering_half(DX), Y9
	VBROADCASTSD steering_one(DX), Y8
	XORQ         CX, CX

	// The byte offsets of the headings' cells go to the first 256 bytes of the frame, and their angles within them to the rest.
headings:
	VCVTTPD2DQY  (SI)(CX*8), X0 // from half a turn on, this gives half a turn
	VMOVD        BX, X1
	SHRQ         $4, BX
	VPBROADCASTD X1, X1
	VPAND        X13, X1, X1
	VPCMPEQD     X13, X1, X1
	VPXOR        X1, X0, X0
	VPSUBD       X1, X0, X0
	VPSLLDQ      $4, X0, X1
	VPADDD       X1, X0, X0
	VPSLLDQ      $8, X0, X1
	VPADDD       X1, X0, X0
	VPADDD       X14, X0, X0
	VPSHUFD      $0xff, X0, X14
	VPSRLD       $const_cellShift, X0, X1
	VPSLLD       $4, X1, X1
	VMOVDQU      X1, (SP)(CX*4)
	VPAND        X12, X0, X0
	VPSUBD       X11, X0, X0
	VCVTDQ2PD    X0, Y0
	VMULPD       Y10, Y0, Y0
	VMOVUPD      Y0, 256(SP)(CX*8)
	ADDQ         $4, CX
	CMPQ         CX, $const_batch
	JL           headings

	VMOVD X14, AX
	MOVL  AX, ret+48(FP)
	MOVQ  legs+0(FP), DI
	MOVQ  speed+16(FP), SI
	LEAQ  ·circle(SB), R8
	MOVQ  SP, BX
	XORQ  CX, CX

velocities:
	PAIRS(R8, BX, 4)
	VMOVUPD      256(SP)(CX*8), Y0
	VMULPD       Y9, Y0, Y1
	VMULPD       Y0, Y1, Y1
	VSUBPD       Y1, Y8, Y1     // even
	VMULPD       Y1, Y3, Y5
	VMULPD       Y0, Y4, Y2
	VSUBPD       Y2, Y5, Y5     // cos
	VMULPD       Y1, Y4, Y6
	VMULPD       Y0, Y3, Y2
	VADDPD       Y2, Y6, Y6     // sin
	VMULPD       (SI)(CX*8), Y5, Y5
	VMULPD       (SI)(CX*8), Y6, Y6
	VUNPCKLPD    Y6, Y5, Y1
	VUNPCKHPD    Y6, Y5, Y2
	VMOVUPD      X1, (0*leg__size+leg_velocity)(DI)
	VMOVUPD      X2, (1*leg__size+leg_velocity)(DI)
	VEXTRACTF128 $1, Y1, (2*leg__size+leg_velocity)(DI)
	VEXTRACTF128 $1, Y2, (3*leg__size+leg_velocity)(DI)
	ADDQ         $(4*leg__size), DI
	ADDQ         $16, BX
	ADDQ         $4, CX
	CMPQ         CX, $const_batch
	JL           velocities

	VZEROUPPER
	RET

// AXIS stores eight positions, from the times since the leg's start in Y0 and Y1.
#define AXIS(axis, to) \
	VBROADCASTSD (leg_from+8*axis)(DI), Y2 \
	VBROADCASTSD (leg_velocity+8*axis)(DI), Y3 \
	VMULPD       Y3, Y0, Y4 \
	VMULPD       Y3, Y1, Y5 \
	VADDPD       Y4, Y2, Y4 \
	VADDPD       Y5, Y2, Y5 \
	VMOVUPD      Y4, (to)(CX*8) \
	VMOVUPD      Y5, 32(to)(CX*8)

// Positions are also stored for times after the leg's end, and overwritten by the legs that follow.
//
// func filmAVX2(pos *[3][]float64, times []float64, i int, legs []leg) (time, next int)
TEXT ·filmAVX2(SB), NOSPLIT, $0-80
	MOVQ         pos+0(FP), AX
	MOVQ         0(AX), R8
	MOVQ         24(AX), R9
	MOVQ         48(AX), R10
	MOVQ         times_base+8(FP), SI
	MOVQ         times_len+16(FP), R11
	SUBQ         $8, R11
	MOVQ         i+32(FP), CX
	MOVQ         legs_base+40(FP), DI
	XORQ         BX, BX
	VBROADCASTSD (SI), Y14
	JMP          test

eight:
	CMPQ         CX, R11
	JG           done
	VMOVUPD      (SI)(CX*8), Y0
	VMOVUPD      32(SI)(CX*8), Y1
	VSUBPD       Y14, Y0, Y0
	VSUBPD       Y14, Y1, Y1
	VBROADCASTSD leg_end(DI), Y2
	VCMPPD       $2, Y2, Y0, Y3
	VCMPPD       $2, Y2, Y1, Y4
	VPACKSSDW    Y4, Y3, Y3
	VMOVMSKPS    Y3, AX
	POPCNTL      AX, AX
	VBROADCASTSD leg_start(DI), Y2
	VSUBPD       Y2, Y0, Y0
	VSUBPD       Y2, Y1, Y1
	AXIS(0, R8)
	AXIS(1, R9)
	AXIS(2, R10)
	CMPL         AX, $8
	JNE          ended
	ADDQ         $8, CX
	JMP          eight

ended:
	ADDQ AX, CX
	ADDQ $leg__size, DI
	INCQ BX

test:
	CMPQ BX, legs_len+48(FP)
	JL   eight

done:
	MOVQ CX, time+64(FP)
	MOVQ BX, next+72(FP)
	VZEROUPPER
	RET
