------------------------- MODULE TimedHierarchical --------------------------
(***************************************************************************)
(* The heaplets on a clock (3.7). A letter of a schedule lasts a beat. Of  *)
(* the collectors that are ready, the highest runs, and equals take turns. *)
(* The program runs if it outranks them all.                               *)
(*                                                                         *)
(* Quota h is heaplet h's.                                                 *)
(***************************************************************************)
EXTENDS Hierarchical, Clock

CONSTANT MutatorSchedule    \* TRUE for each beat in which the program is released

VARIABLE last               \* the collector that ran last, or 0 once none has work

Quantum == tick \div Beat
Awake   == MutatorSchedule[(Quantum % Len(MutatorSchedule)) + 1]

\* Some heaplet is sure to have garbage.  Every collector then begins a cycle,
\* since the garbage of one heaplet can keep another's.
Short   == {h \in Heaplet : Cardinality(allocated \cap Scope[h]) > QuotaLive[h]} # {}
Working == IF Short THEN Running ELSE {c \in Running : phase[c] # "idle"}

\* With a priority alone, a collector is always released.  With neither, it has the collectors' beats.
IsReleased(c) == IF c \in Sporadic THEN Priority[c] # 0 \/ Quantum % Beats < CollectorBeats ELSE Released(c, Quantum)

Ready == {c \in Working : IsReleased(c) /\ MayRun(c) /\ ~(Awake /\ Priority[c] \in 1..(MutatorPriority - 1))}

ProgramsTurn == Awake /\ MutatorsMayRun /\ Ready = {}
Rests        == last' = IF Working = {} THEN 0 ELSE last

Compute == ProgramsTurn /\ UNCHANGED vars /\ Runs(Null) /\ Rests

\* A load, a store, a copy or a drop, with its barrier.
Access == ProgramsTurn /\ MutatorStep /\ allocated' = allocated /\ Runs(Null) /\ Rests

Kept(t, s) == Closure(RootsBeside(t, s), Block)

New(t, s) == ProgramsTurn /\ \E b \in Block : Permits(b, Kept(t, s)) /\ Allocate(t, s, b) /\ Runs(b) /\ Rests

Wait(t, s) ==
    /\ ProgramsTurn /\ {b \in Block : Scope[Home[b]] \subseteq allocated /\ Permits(b, Kept(t, s))} # {}
    /\ UNCHANGED vars /\ Waits /\ Rests

Collect ==
    LET ready == Ready
        top   == {c \in ready : Outranking(Priority[c]) \cap ready = {}}
        next  == IF After(last, top) = Null THEN After(0, top) ELSE After(last, top)
    IN  ready # {} /\ StepOf(next) /\ last' = next /\ Passes(Awake)

Idle == ~ProgramsTurn /\ Ready = {} /\ UNCHANGED vars /\ Passes(Awake) /\ Rests

JointNext == Compute \/ Access \/ Collect \/ Idle \/ \E t \in Thread, s \in Slot : New(t, s) \/ Wait(t, s)

JointSpec == Init /\ ClockInit /\ last = 0 /\ [][JointNext]_<<vars, clockVars, last>>
=============================================================================
