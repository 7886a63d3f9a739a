----------------------------- MODULE Scheduling -----------------------------
(***************************************************************************)
(* A priority-preemptive uniprocessor (3.7).  A thread cannot run while a  *)
(* collector of higher priority is ready.  A mutator holds nobody up, for  *)
(* it may block at any time.  A thread without a priority is in no order.  *)
(*                                                                         *)
(* A collector with a schedule is ready in each of its "R" quanta.  One    *)
(* without is sporadic: released at any time, ready until its cycle ends.  *)
(*                                                                         *)
(* There is no clock.  A few objects stand for a large heap, so a quantum  *)
(* may hold any number of steps on them, or none.  Any quantum can then be *)
(* the next in which something happens, and a clock would add states but   *)
(* rule out no order of steps.  TimedHierarchical takes the objects at     *)
(* their true size, and has one.                                           *)
(***************************************************************************)
EXTENDS Heaplets

CONSTANTS
    Schedule,       \* Schedule[c]: TRUE for each "R" quantum; <<>> for none
    Period,         \* a common multiple of the schedules' lengths
    Priority,       \* Priority[c], or 0 for none
    MutatorPriority

ASSUME /\ DOMAIN Schedule = Collector /\ Priority \in [Collector -> Nat]
       /\ \A c \in Collector : Schedule[c] # <<>> => Period % Len(Schedule[c]) = 0
       /\ MutatorPriority \in Nat

VARIABLE phase      \* phase[c]: "idle", "marking" or "sweeping"

Sporadic == {c \in Running : Schedule[c] = <<>>}

Released(c, quantum) == Schedule[c][(quantum % Len(Schedule[c])) + 1]

Outranking(priority) == {c \in Running : priority # 0 /\ Priority[c] > priority}

Vacant(priority, quantum) ==
    \A c \in Outranking(priority) \ Sporadic : ~Released(c, quantum)

\* The collectors that have a quantum, and whether the mutators have one.
Served ==
    {c \in Running : \E quantum \in 0..(Period - 1) :
        Vacant(Priority[c], quantum) /\ (c \notin Sporadic => Released(c, quantum))}
MutatorsServed == \E quantum \in 0..(Period - 1) : Vacant(MutatorPriority, quantum)

Preemptors        == [c \in Collector |-> Outranking(Priority[c]) \cap Sporadic]
MutatorPreemptors == Outranking(MutatorPriority) \cap Sporadic

MayRun(c)      == c \in Served /\ \A d \in Preemptors[c] : phase[d] = "idle"
MutatorsMayRun == MutatorsServed /\ \A d \in MutatorPreemptors : phase[d] = "idle"
=============================================================================
