------------------------------- MODULE Clock --------------------------------
(***************************************************************************)
(* Time, for a model that has the heap too. A step takes a tick. The       *)
(* program is any that keeps within its quotas.                            *)
(*                                                                         *)
(* A module that extends this one only adds guards to a collector's steps, *)
(* so each of its runs is a run of that collector.                         *)
(***************************************************************************)
EXTENDS Heap, Sequences, FiniteSets

CONSTANTS
    Beats,          \* beats in a measure,
    CollectorBeats, \* how many of them the program may lose,
    Beat,           \* and ticks in a beat
    Lap,            \* the ticks after which every schedule repeats
    QuotaBlocks,    \* QuotaBlocks[q]: the blocks that quota q covers,
    QuotaLive,      \* how many objects in them may be reachable,
    QuotaTicks      \* and the program's own ticks from one allocation in them to the next

VARIABLES
    tick,           \* since the lap began
    recent,         \* the last measure, oldest first: TRUE for a tick that the program lost. No guard reads it.
    due,            \* due[q]: the ticks that the program must run before it allocates
    waiting         \* whether it has asked for memory in vain, and not run since

clockVars == <<tick, recent, due, waiting>>

Quota       == DOMAIN QuotaBlocks
Window      == Beats * Beat
Budget      == CollectorBeats * Beat
Covering(b) == {q \in Quota : b \in QuotaBlocks[q]}

ClockInit == tick = 0 /\ recent = [i \in 1..Window |-> FALSE] /\ due = [q \in Quota |-> 0] /\ waiting = FALSE

\* The roots that an allocation into a slot leaves.
RootsBeside(t, s) == ({stack[p[1]][p[2]] : p \in (Thread \X Slot) \ {<<t, s>>}} \ {Null}) \cup Children(Globals)

\* Whether the program may make an object in block b, if it keeps these others.
Permits(b, kept) == \A q \in Covering(b) : due[q] = 0 /\ Cardinality(kept \cap QuotaBlocks[q]) < QuotaLive[q]

Tick(isLost) == tick' = (tick + 1) % Lap /\ recent' = Append(Tail(recent), isLost)

\* A tick of the program, in which it allocates block b, or Null.
Runs(b) ==
    /\ Tick(FALSE) /\ waiting' = FALSE
    /\ due' = [q \in Quota |-> IF q \in Covering(b) THEN QuotaTicks[q] - 1 ELSE IF due[q] > 0 THEN due[q] - 1 ELSE 0]

Passes(isLost) == Tick(isLost) /\ UNCHANGED <<due, waiting>>
Waits          == Tick(TRUE) /\ waiting' = TRUE /\ UNCHANGED due

NeverOutOfMemory == ~waiting

\* Each tick ends a window, so this covers every sliding window.
UtilizationHolds == Cardinality({i \in 1..Window : recent[i]}) <= Budget
=============================================================================
