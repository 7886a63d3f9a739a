------------------------------ MODULE Metronome ------------------------------
(***************************************************************************)
(* The Metronome without a nursery (section 2).  Read Pages, Forwarding    *)
(* and MajorCycle first; they also have the properties.  Here a quantum    *)
(* may end after any step.  TimedMetronome adds the clock.                 *)
(***************************************************************************)
EXTENDS MajorCycle

ASSUME Objects = HeapBlocks

Allocate(t, s, b, n) ==
    /\ b \notin allocated /\ MayMake(n) /\ b \in Vacancies(ClassOf[n])
    /\ UNCHANGED youngVars /\ AllocateIn(t, s, b, n)

Store(t, n, f, v) ==
    /\ MayStore(t, n, f, v)
    /\ UNCHANGED youngVars /\ StoreShading(t, n, f, v, FALSE)

MutatorStep ==
    \E t \in Thread :
        \/ \E s \in Slot, b \in Block, n \in Length : Allocate(t, s, b, n)
        \/ \E s \in Slot, n \in Node, f \in AnyField : Load(t, s, n, f)
        \/ \E n \in Node, f \in AnyField, v \in Ref : Store(t, n, f, v)
        \/ \E s, from \in Slot : Copy(t, s, from)
        \/ \E s \in Slot : Drop(t, s)

Next == MutatorStep \/ MajorStep

\* The collector keeps getting time.  Nothing is asked of the mutators.
Spec == InitWith(0) /\ [][Next]_vars /\ WF_vars(MajorStep)
=============================================================================
