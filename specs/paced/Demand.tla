------------------------------- MODULE Demand -------------------------------
(***************************************************************************)
(* Whether the pace is enough.  The heap is reduced to counts, and the     *)
(* collector to the least that section 1 asks of it: a cycle must scan all *)
(* that is allocated, new units too, and only at its end frees what was    *)
(* garbage at its start.  The program is any that keeps at most LiveUnits  *)
(* reachable.                                                              *)
(***************************************************************************)
EXTENDS Pacer

CONSTANTS HeapUnits, LiveUnits, Off

VARIABLES
    size,       \* the units that may be allocated
    used,       \* those that are
    live,       \* those that are reachable
    condemned,  \* those that this cycle will free
    left,       \* the progress that this cycle still needs
    debt        \* the progress for which the program is waiting

vars == <<size, used, live, condemned, left, debt>>

Init == size = FirstSize(HeapUnits) /\ used = 0 /\ live = 0 /\ condemned = 0 /\ left = 0 /\ debt = 0

MayAllocate == debt = 0 /\ live < LiveUnits

Allocate ==
    /\ MayAllocate /\ used < size
    /\ used' = used + 1 /\ live' = live + 1 /\ left' = left + 1
    /\ debt' = Progress(size, used) /\ size' = Grown(size, used + 1, HeapUnits)
    /\ UNCHANGED condemned

Drop == debt = 0 /\ live > 0 /\ live' = live - 1 /\ UNCHANGED <<size, used, condemned, left, debt>>

\* Also when nothing is owed.  The last unit ends the cycle, and begins the next.
Work ==
    /\ left > 0 /\ debt' = (IF debt > 0 THEN debt - 1 ELSE 0)
    /\ IF left > 1 THEN left' = left - 1 /\ UNCHANGED <<used, condemned>>
       ELSE used' = used - condemned /\ condemned' = used' - live /\ left' = used'
    /\ UNCHANGED <<size, live>>

Spec == Init /\ [][Allocate \/ Drop \/ Work]_vars

NeverOutOfMemory == MayAllocate => used < size
=============================================================================
