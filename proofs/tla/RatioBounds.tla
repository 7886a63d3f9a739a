----------------------------- MODULE RatioBounds ----------------------------
(***************************************************************************)
(* Pacing by a fixed ratio: Siebert 1998, footnote 1.  Memory is a share   *)
(* of the heap.  The theorem is one step of an induction over the cycles,  *)
(* whose first begins with nothing allocated.                              *)
(***************************************************************************)
EXTENDS Reals

CONSTANTS
    k, p,           \* the most that is reachable; the ratio
    a, q, g         \* allocated at a cycle's start; allocated within it; freed at its end

ASSUME k \in Real /\ p \in Real /\ a \in Real /\ q \in Real /\ g \in Real
ASSUME k > 0 /\ k < 1 /\ p > 2

AtBegin == (k * (p - 1)) / (p - 2)
Peak    == (k * p) / (p - 2)

\* A cycle scans what it began with and what is new, and frees what was garbage at its start.
Cycle == a >= 0 /\ q >= 0 /\ p * q <= a + q /\ g >= 0 /\ g >= a - k

FirstBeginsWithin == 0 <= AtBegin
NextBeginsWithin  == a + q - g <= AtBegin
StaysWithinPeak   == a + q <= Peak
FitsTheHeap       == Peak <= 1 <=> p >= 2 / (1 - k)

THEOREM FixedRatio == Cycle /\ a <= AtBegin => FirstBeginsWithin /\ NextBeginsWithin /\ StaysWithinPeak /\ FitsTheHeap
=============================================================================
