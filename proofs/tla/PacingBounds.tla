---------------------------- MODULE PacingBounds ----------------------------
(***************************************************************************)
(* Pacing by 1/f: Siebert 1998, section 4.  Memory is a share of the heap. *)
(* The theorem is one step of an induction over the cycles, whose first    *)
(* begins with nothing allocated.                                          *)
(*                                                                         *)
(* It is shown of any function Exp that has the three properties below.    *)
(* That a cycle is paid for by U(a) is the paper's integral, and is a      *)
(* hypothesis here.                                                        *)
(***************************************************************************)
EXTENDS Reals

CONSTANTS
    Exp(_),
    k,              \* the most that is reachable
    a, q, g         \* allocated at a cycle's start; allocated within it; freed at its end

ASSUME k \in Real /\ a \in Real /\ q \in Real /\ g \in Real
ASSUME k >= 1 / 2 /\ k < 1

ASSUME \A x \in Real : Exp(x) \in Real
ASSUME ExpIsPositive    == \A x \in Real : Exp(x) > 0
ASSUME ExpAboveTangents == \A x, y \in Real : Exp(y) >= Exp(x) * (1 + y - x)
ASSUME ExpOfZeroIsAbove == \A x \in Real : 1 >= Exp(x) * (1 - x)

U(x)    == (1 - x) * (1 - Exp(-x))
AtBegin == k + U(k)                 \* (10)
Peak    == AtBegin + U(AtBegin)     \* (14)

Cycle == a >= 0 /\ q >= 0 /\ q <= U(a) /\ g >= 0 /\ g >= a - k

FirstBeginsWithin == 0 <= AtBegin
NextBeginsWithin  == a + q - g <= AtBegin
StaysWithinPeak   == a + q <= Peak
NeverFull         == Peak < 1

THEOREM FreeMemory == Cycle /\ a <= AtBegin => FirstBeginsWithin /\ NextBeginsWithin /\ StaysWithinPeak /\ NeverFull
=============================================================================
