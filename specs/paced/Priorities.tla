----------------------------- MODULE Priorities -----------------------------
(***************************************************************************)
(* A collector that is scheduled by priority (Kaur, Garbage Collection in  *)
(* Real Time Systems, 2009, chapter 7).  A critical thread is above it.    *)
(* The other threads are above it too, until free memory falls to the      *)
(* reserve and the collector is boosted.  This holds of any collector      *)
(* whose cycle takes at most CycleTicks and frees what was garbage at its  *)
(* start.                                                                  *)
(*                                                                         *)
(* A tick is time that the critical thread leaves to the others.           *)
(***************************************************************************)
EXTENDS Naturals

CONSTANTS
    HeapUnits, LiveUnits,
    CycleTicks,
    CriticalUnits,  \* what the critical thread allocates in a release
    CriticalPeriod, \* the least ticks between its releases
    Reserve,
    Off

VARIABLES
    free,
    condemned,      \* the units that this cycle will free
    worked,         \* the ticks that it has had
    wanted,         \* the units that the critical thread's release has yet to allocate
    rest,           \* the ticks before its next release
    collecting      \* whether the collector is within a tick

vars == <<free, condemned, worked, wanted, rest, collecting>>

On(safeguard) == safeguard \notin Off
Less(a, b)    == IF a > b THEN a - b ELSE 0

Init == free = HeapUnits /\ condemned = 0 /\ worked = 0 /\ wanted = 0 /\ rest = 0 /\ collecting = FALSE

Release ==
    /\ wanted = 0 /\ rest = 0 /\ wanted' = CriticalUnits /\ rest' = CriticalPeriod
    /\ UNCHANGED <<free, condemned, worked, collecting>>

CriticalMayRun == On("preempt-collector") \/ ~collecting

AllocateCritical ==
    /\ wanted > 0 /\ CriticalMayRun /\ free > 0 /\ free' = free - 1 /\ wanted' = wanted - 1
    /\ UNCHANGED <<condemned, worked, rest, collecting>>

OthersMayRun == wanted = 0 /\ ~collecting /\ (free > Reserve \/ ~On("boost"))

\* The others allocate in no time, and never from the reserve.
Allocate == OthersMayRun /\ free > Reserve /\ free' = free - 1 /\ UNCHANGED <<condemned, worked, wanted, rest, collecting>>
Mutate   == OthersMayRun /\ rest' = Less(rest, 1) /\ UNCHANGED <<free, condemned, worked, wanted, collecting>>

BeginTick == wanted = 0 /\ ~collecting /\ collecting' = TRUE /\ UNCHANGED <<free, condemned, worked, wanted, rest>>

\* In the worst case, as much is live as can be.
EndTick ==
    /\ collecting /\ (wanted = 0 \/ ~CriticalMayRun)
    /\ collecting' = FALSE /\ rest' = Less(rest, 1)
    /\ IF worked + 1 < CycleTicks THEN worked' = worked + 1 /\ UNCHANGED <<free, condemned>>
       ELSE worked' = 0 /\ free' = free + condemned /\ condemned' = Less(HeapUnits - free', LiveUnits)
    /\ UNCHANGED wanted

Spec == Init /\ [][Release \/ AllocateCritical \/ Allocate \/ Mutate \/ BeginTick \/ EndTick]_vars

CriticalNeverDelayed     == wanted > 0 => CriticalMayRun
CriticalNeverOutOfMemory == wanted > 0 => free > 0
=============================================================================
